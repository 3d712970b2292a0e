/**
 * Improves a small model with counts from a large text (Zhu and Rosenfeld, 2001).
 *
 * <p>An n-gram of the adapted length is unreliable if the model lacks it, and so only guesses by
 * backing off. Each unreliable n-gram that the counts have gets a new probability; all other words
 * after the same history are scaled by one factor, so that the history still sums to one.
 */
package org.querent.train.internal.adapt;
