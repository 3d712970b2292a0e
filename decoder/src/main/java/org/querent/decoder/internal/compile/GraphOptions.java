package org.querent.decoder.internal.compile;

/**
 * The costs of a graph beside those of its LM. The defaults are PocketSphinx's probabilities over
 * its language weight of 9.5, as it scales them like the acoustics.
 *
 * @param transitionScale multiplies the costs of all HMM transitions, self-loops included
 * @param silenceCost for each silence between or around words; infinity allows none
 * @param noiseCost the same for each of the model's other fillers
 */
public record GraphOptions(float transitionScale, float silenceCost, float noiseCost) {
  private static final double LANGUAGE_WEIGHT = 9.5;

  public static final GraphOptions DEFAULT =
      new GraphOptions(
          (float) (1 / LANGUAGE_WEIGHT),
          (float) (-Math.log(0.005) / LANGUAGE_WEIGHT),
          (float) (-Math.log(1e-8) / LANGUAGE_WEIGHT));

  public GraphOptions {
    if (!(transitionScale >= 0 && Float.isFinite(transitionScale))) {
      throw new IllegalArgumentException("the transition scale must be finite and not negative");
    }
    if (!(silenceCost >= 0 && noiseCost >= 0)) {
      throw new IllegalArgumentException("the cost of silence or noise must not be negative");
    }
  }
}
