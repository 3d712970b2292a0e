/**
 * Lattices on flat arrays, and the algorithms on them: best paths, pruning, determinization,
 * rescoring and the oracle path. Words are ids here, and time is counted in frames.
 */
package org.querent.decoder.internal.lattice;
