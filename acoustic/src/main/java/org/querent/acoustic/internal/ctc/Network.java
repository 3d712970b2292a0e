package org.querent.acoustic.internal.ctc;

/** A network from a waveform to logits, which threads may call at once. */
@FunctionalInterface
interface Network {
  /** A row of logits for each frame of the samples. */
  float[][] logits(float[] samples);
}
