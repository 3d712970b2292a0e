/**
 * Sorts n-grams on disk by distribution, with no merging. Records are scattered into buckets by
 * their first word. A bucket that fits in memory is radix-sorted, and one that does not is
 * scattered again. Buckets are independent, so each is a task for one thread.
 */
package org.querent.train.internal.sort;
