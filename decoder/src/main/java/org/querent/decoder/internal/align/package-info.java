/** Forced alignment: the search, on a graph of one known sentence. */
package org.querent.decoder.internal.align;
