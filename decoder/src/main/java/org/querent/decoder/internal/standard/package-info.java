/**
 * The baseline: standard on-the-fly composition, as in Kaldi's big-LM decoders. Each LM is a
 * back-off WFST in memory, and a history is a pair of their states. The search, the word matching
 * and both caches are those of the query-based form, so a comparison measures the models' form
 * alone.
 */
package org.querent.decoder.internal.standard;
