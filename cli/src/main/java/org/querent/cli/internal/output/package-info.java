/** The formats in which commands print transcripts. */
package org.querent.cli.internal.output;
