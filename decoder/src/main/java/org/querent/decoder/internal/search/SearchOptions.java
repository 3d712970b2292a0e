package org.querent.decoder.internal.search;

/**
 * The settings of one search, which mean what they mean in Kaldi.
 *
 * @param beam tokens that cost this much more than the best are dropped
 * @param maxActive at most this many tokens leave a frame
 * @param latticeBeam a lattice holds the paths within this of the best
 * @param acousticScale the weight of the acoustic cost beside the graph's
 * @param wordPenalty the cost of each word
 */
public record SearchOptions(
    float beam, int maxActive, float latticeBeam, float acousticScale, float wordPenalty) {}
