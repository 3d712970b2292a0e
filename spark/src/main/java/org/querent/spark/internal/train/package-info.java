/**
 * Training as three sorts, after Heafield et al., "Scalable modified Kneser-Ney language model
 * estimation" (2013). The arithmetic is that of the local trainer. The driver holds only what has
 * the size of the vocabulary, and a task only the words that follow one history.
 *
 * <table>
 *   <caption>The sorts</caption>
 *   <tr><th>class<th>sorted by<th>divided by<th>finds
 *   <tr><td>{@code Counting}<td>words, newest first<td>last two words<td>counts and predecessors
 *   <tr><td>{@code Discounting}<td>history<td>history<td>discounts, back-off weights
 *   <tr><td>{@code Interpolation}<td>words, newest first<td>last two words<td>probabilities
 * </table>
 *
 * <p>Dividing by two words spreads the n-grams of a frequent word over all tasks.
 */
package org.querent.spark.internal.train;
