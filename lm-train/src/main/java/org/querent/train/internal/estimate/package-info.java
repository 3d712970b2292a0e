/**
 * Turns counts into a model on disk, and writes it.
 *
 * <p>A walk down the tree of histories gives every probability, since the shorter history comes
 * first. But an n-gram's back-off weight turns up elsewhere, where the n-gram is itself a history.
 * So the probabilities below the highest order are sorted once more, into the order of the
 * histories, and joined with the weights.
 */
package org.querent.train.internal.estimate;
