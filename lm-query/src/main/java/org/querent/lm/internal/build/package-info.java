/**
 * Builds Querent's format from any n-gram source, in bounded memory. The n-grams of each length go
 * to disk as sorted runs. Merging the runs walks the trie depth first, and since the blocks under a
 * first word link only to each other, ranges of first words are encoded side by side and joined.
 */
package org.querent.lm.internal.build;
