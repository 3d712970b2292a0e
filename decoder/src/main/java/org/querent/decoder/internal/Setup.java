package org.querent.decoder.internal;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.Mode;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.decoder.internal.words.Phrase;
import org.querent.decoder.internal.words.Tailored;
import org.querent.decoder.internal.words.UserWords;

/**
 * A decoder and what it was made of, so that another for the same graph can share the rest.
 *
 * @param corrections those of the LMs, without hot words
 */
public record Setup(
    Decoders decoders,
    Choices choices,
    Tailored tailored,
    Supplier<Correction> corrections,
    Decoder decoder) {
  /**
   * What can differ between the decoders of one graph.
   *
   * @param largeLm null for the model's own
   */
  public record Choices(
      LmPair.@Nullable Named largeLm,
      WordAligner aligner,
      Decoder.Options options,
      UserWords words) {}

  /** With these hot words in place of its own. */
  public Setup withHotwords(List<Phrase> phrases) {
    UserWords words = choices.words().withHotwords(phrases);
    return decoders.create(
        new Choices(choices.largeLm(), choices.aligner(), choices.options(), words), this);
  }

  /** With another large LM, which a search of the graph alone then takes in one pass. */
  public Setup withLargeLm(LmPair.Named lm) {
    Decoder.Options was = choices.options();
    Mode mode = was.mode() == Mode.STATIC ? Mode.ONE_PASS : was.mode();
    String obstacle = Decoders.obstacle(decoders.model(), mode, true);
    if (obstacle != null) {
      throw new IllegalArgumentException(obstacle);
    }
    if (decoders.hasOnlyUnknown()) {
      throw new IllegalArgumentException(
          "this recognizer was built without an LM, so its graph has no words for one to score");
    }
    Decoder.Options options =
        new Decoder.Options(mode, was.search(), was.results(), was.keepLattice());
    return decoders.create(new Choices(lm, choices.aligner(), options, choices.words()), this);
  }

  /** The aligner of lattices that may hold added words. */
  public WordAligner aligner() {
    return tailored.aligner(choices.aligner());
  }
}
