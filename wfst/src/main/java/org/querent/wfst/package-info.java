/**
 * Weighted finite-state transducers on flat arrays, and OpenFst's files.
 *
 * <p>An {@link org.querent.wfst.Fst} is immutable. It comes from an {@link
 * org.querent.wfst.FstBuilder}, from an {@link org.querent.wfst.OpenFstFile}, or from one of the
 * operations in {@code org.querent.wfst.ops}. Weights are costs: negated natural logarithms.
 */
package org.querent.wfst;
