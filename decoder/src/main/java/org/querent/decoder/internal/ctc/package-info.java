/**
 * Graphs for CTC models. {@link org.querent.decoder.internal.ctc.TokenFiles} reads a token list,
 * {@link org.querent.decoder.internal.ctc.CtcCompiler} builds the TLG, and {@link
 * org.querent.decoder.internal.ctc.CtcAligner} reads word times and spelled words off a path.
 */
package org.querent.decoder.internal.ctc;
