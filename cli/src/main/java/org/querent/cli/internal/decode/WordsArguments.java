package org.querent.cli.internal.decode;

import static org.querent.cli.internal.Command.option;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.cli.Options;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.UsageException;
import org.querent.decoder.internal.Decoder;
import org.querent.decoder.internal.Decoders;
import org.querent.decoder.internal.Setup;
import org.querent.decoder.internal.words.HotwordFile;
import org.querent.decoder.internal.words.Phrase;
import org.querent.decoder.internal.words.UserWords;
import org.querent.io.Progress;
import org.querent.io.QuerentException;

/** The options that give the user's own words. */
final class WordsArguments {
  private WordsArguments() {}

  static Options addTo(Options options) {
    return options
        .addOption(option("hotwords", "FILE", "favour these words and phrases, one on each line"))
        .addOption(option("hotword-boost", "X", "what a hot word without a weight gains"))
        .addOption(option("add-words", "FILE", "on each line a new word, and perhaps its phones"));
  }

  /** Reads the hot words now, and the new words once there is a model for their phones. */
  static Function<Decoders, UserWords> from(Arguments arguments, Progress progress) {
    float boost =
        arguments.number("hotword-boost").map(Double::floatValue).orElse(UserWords.NONE.boost());
    if (Math.abs(boost) > Phrase.MAX_WEIGHT) {
      throw new UsageException("--hotword-boost takes a number from -100 to 100");
    }
    if (arguments.has("hotword-boost") && !arguments.has("hotwords") && !arguments.has("serve")) {
      throw new UsageException("--hotword-boost needs --hotwords");
    }
    Optional<Path> added = arguments.path("add-words");
    List<Phrase> phrases =
        arguments.path("hotwords").map(file -> HotwordFile.read(file, progress)).orElse(List.of());
    return decoders ->
        new UserWords(phrases, boost, added.map(decoders::readWords).orElse(List.of()));
  }

  /** Kaldi's lattices hold ids, and the graph's word list has none for added words. */
  static void warnOfNewIds(Setup setup, Progress progress) {
    List<String> added = setup.tailored().addedWords();
    if (!added.isEmpty()) {
      progress.warn(
          "the lattices number the added words from "
              + (setup.tailored().graph().wordCount() - added.size())
              + " on, past the end of words.txt: "
              + String.join(" ", added));
    }
  }

  /** The decoder for the hot words of a request, which join those of the command line. */
  static Function<Map<String, Float>, Decoder> forRequests(Setup setup) {
    return new Function<>() {
      private Map<String, Float> last = Map.of();
      private Decoder decoder = setup.decoder();

      @Override
      public Decoder apply(Map<String, Float> hotwords) {
        if (hotwords.isEmpty()) {
          return setup.decoder();
        }
        if (!hotwords.equals(last)) {
          List<Phrase> phrases = new ArrayList<>(setup.choices().words().hotwords());
          hotwords.forEach((text, weight) -> phrases.add(phrase(text, weight)));
          decoder = setup.withHotwords(phrases).decoder();
          last = hotwords;
        }
        return decoder;
      }
    };
  }

  private static Phrase phrase(String text, float weight) {
    try {
      return Float.isNaN(weight) ? Phrase.of(text) : Phrase.of(text, weight);
    } catch (IllegalArgumentException e) {
      throw new QuerentException("the hot words", String.valueOf(e.getMessage()));
    }
  }
}
