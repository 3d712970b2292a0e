/**
 * Reads phrase lists and JSGF into the G of a graph. {@link
 * org.querent.decoder.internal.grammar.GrammarFile} is the way in.
 */
package org.querent.decoder.internal.grammar;
