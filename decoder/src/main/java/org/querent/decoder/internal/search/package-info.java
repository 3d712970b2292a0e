/**
 * The token-passing Viterbi beam search over pairs of a graph state and an LM history.
 *
 * <p>{@link org.querent.decoder.internal.search.ReferenceSearch} says what the answer is, and
 * {@link org.querent.decoder.internal.search.Search} finds it fast. A frame of the fast search is a
 * few short passes over parallel arrays:
 *
 * <pre>
 * Tokens --(Pruner)--&gt; Sources --(Expander)--&gt; Hops --(Tokens.merge)--&gt; Tokens
 * </pre>
 *
 * <p>Whether a token survives, whether its successor is new and whether it is better are each a
 * toss of a coin, so a loop that branches on them spends its time on mispredictions. The passes
 * write every result and advance their count by 0 or 1 instead, which also lets the processor
 * overlap their cache misses. Each pass is short, so that its values fit in registers.
 */
package org.querent.decoder.internal.search;
