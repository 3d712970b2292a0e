/**
 * Querent's own model format: a forward trie in which each context is one block, a hash table of
 * the words that follow it.
 *
 * <p>A state holds a link to the block of each suffix of the history. A query looks the word up in
 * each of them: the longest hit gives the probability, the misses above it give back-off weights,
 * and the hits' links are the next state. No level's address depends on another level's answer, so
 * the cache misses of all orders overlap. No lookup needs a suffix to exist, so the format has no
 * back-off pointers and adds no missing suffixes.
 *
 * <p>Inside a {@link org.querent.io.internal.Container}, all little-endian:
 *
 * <pre>
 * header       {@link org.querent.lm.internal.compact.Header}
 * blocks       {@link org.querent.lm.internal.compact.Blocks}, depth first, children before parents
 * unigrams     for each word: int64 the link to its block, float32 its probability or NaN
 * value tables float32: one of probabilities for each n-gram length from 2, then one of back-off
 *              weights for each context length from 1; none where values are stored as floats
 * vocabulary   {@link org.querent.lm.internal.compact.MappedVocabulary}
 * </pre>
 */
package org.querent.lm.internal.compact;
