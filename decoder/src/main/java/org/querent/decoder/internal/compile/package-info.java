/**
 * Builds a decoding graph from a Sphinx model, a lexicon and a small LM:
 *
 * <pre>HCLG = selfLoops(min(det(H o context(min(det(L o G))))))</pre>
 *
 * <p>{@link org.querent.decoder.internal.compile.GraphCompiler} runs the steps. G reads and writes
 * words, L reads phones, the context step reads triphone HMMs, and H reads transition ids.
 */
package org.querent.decoder.internal.compile;
