/** Relative-entropy pruning, which makes a small model from a large one. */
package org.querent.train.internal.prune;
