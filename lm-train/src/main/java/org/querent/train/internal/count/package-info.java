/**
 * Counts the n-grams of all lengths with one sort.
 *
 * <p>The key of an n-gram is its history read backwards, and then its last word. Sorted so, the
 * histories form a tree in which a parent is its child without the oldest word. A history's
 * followers lie together, and those of the parent are the union of its children's. So one sweep
 * finds the raw counts, the numbers of predecessors and the sums that smoothing needs, and all
 * n-grams whose histories end in the same word can be handled apart from the rest.
 */
package org.querent.train.internal.count;
