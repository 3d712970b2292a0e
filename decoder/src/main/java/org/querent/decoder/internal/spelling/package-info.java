/**
 * Guesses pronunciations with a joint-sequence model (Bisani and Ney, 2008): an n-gram model over
 * pairs of a letter and its phones, trained on a dictionary like any other LM.
 */
package org.querent.decoder.internal.spelling;
