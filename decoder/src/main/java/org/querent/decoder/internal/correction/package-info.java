/**
 * The query-based composition: for each word, the small LM's cost comes off and the large LM's goes
 * on. {@link org.querent.decoder.internal.correction.LmPair} is the shared, immutable part, and
 * each search or rescoring thread takes its own {@link
 * org.querent.decoder.internal.correction.Correction} from it.
 */
package org.querent.decoder.internal.correction;
