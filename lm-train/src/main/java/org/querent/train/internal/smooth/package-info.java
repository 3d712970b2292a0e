/**
 * The arithmetic of smoothing, free of files and threads, so that any way of counting leads to the
 * same model. It needs only sums of integers, whose order does not matter.
 */
package org.querent.train.internal.smooth;
