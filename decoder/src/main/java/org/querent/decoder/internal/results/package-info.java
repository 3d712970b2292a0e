/**
 * From paths and lattices to what users read: word times, confidences, n-best lists, minimum Bayes
 * risk transcripts and error rates. {@link org.querent.decoder.internal.results.Transcriber} is the
 * way in.
 */
package org.querent.decoder.internal.results;
