package org.querent.decoder.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.Mode;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.correction.EpsilonBackoffModel;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.decoder.internal.ctc.FixedUnknown;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.model.Model;
import org.querent.decoder.internal.model.WordsCheck;
import org.querent.decoder.internal.results.Transcriber;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.decoder.internal.standard.Composition;
import org.querent.decoder.internal.stream.Pauses;
import org.querent.io.Progress;
import org.querent.lm.LanguageModel;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.StoredModel;
import org.querent.wfst.SymbolTable;

/** Makes a {@link Decoder} from a model and an LM, and checks that they belong together. */
public final class Decoders {
  private final Model model;
  private final SearchGraph graph;
  private final SymbolTable words;
  private final Composition composition;
  private final Progress progress;

  /** Opens the graph and its words. */
  public Decoders(Model model, Progress progress) {
    this(model, Composition.DEFAULT, progress);
  }

  public Decoders(Model model, Composition composition, Progress progress) {
    this.composition = composition;
    this.model = model;
    this.progress = progress;
    this.graph = model.graph();
    this.words = SymbolTable.read(model.wordsFile());
    WordsCheck.run(graph, words, model.wordsFile(), progress);
  }

  /** One pass where there is a large LM, and else the graph alone. */
  public static Mode defaultMode(Model model, boolean hasLm) {
    return hasLm || model.largeLm().isPresent() ? Mode.ONE_PASS : Mode.STATIC;
  }

  /** Why the mode cannot work with this model, or null if it can. */
  public static @Nullable String obstacle(Model model, Mode mode, boolean hasLm) {
    if (mode == Mode.STATIC) {
      return null;
    }
    if (!hasLm && model.largeLm().isEmpty()) {
      return "this mode needs a large LM (--lm)";
    }
    return model.smallLm().isPresent()
        ? null
        : "the LM that the graph was built with is needed too (--small-lm)";
  }

  public SymbolTable words() {
    return words;
  }

  /** An LM without a word list of its own, such as G.carpa or G.fst, may use the graph's. */
  public static LoadOptions withGraphWords(LoadOptions load, Path lm, @Nullable Path graphWords) {
    boolean hasOwn = load.words() != null || Files.exists(lm.resolveSibling("words.txt"));
    return hasOwn ? load : load.withWords(graphWords);
  }

  /** Opens an LM with the default options. */
  public LmPair.Named openLm(Path file) {
    LoadOptions options = withGraphWords(LoadOptions.DEFAULT, file, model.wordsFile());
    return new LmPair.Named(composition.open(file, options, progress), file.toString());
  }

  /**
   * The decoder, for a mode without an {@link #obstacle}.
   *
   * @param largeLm null for the model's own
   */
  public Decoder create(
      LmPair.@Nullable Named largeLm, WordAligner aligner, Decoder.Options options) {
    Supplier<Correction> corrections = () -> Correction.NONE;
    if (options.mode() != Mode.STATIC) {
      LmPair.Named small = openLm(model.smallLm().orElseThrow());
      LmPair.Named large = largeLm != null ? largeLm : openLm(model.largeLm().orElseThrow());
      if (model.tokens().isPresent()) {
        large = new LmPair.Named(new FixedUnknown(large.model()), large.name());
      }
      LmPair pair =
          LmPair.of(
              graph.wordCount(),
              word -> graph.hasWord(word) ? words.symbol(word) : null,
              model.undercutsSmallLm()
                  ? new LmPair.Named(EpsilonBackoffModel.of(small.model()), small.name())
                  : small,
              large,
              progress);
      checkSmallLm(small, pair);
      corrections = () -> composition.newCorrection(pair);
    }
    Transcriber transcriber =
        new Transcriber(
            word -> Objects.requireNonNull(words.symbol(word)),
            model.tokens().isPresent() ? model.aligner() : aligner,
            model.acoustics().frameShift(),
            progress);
    Pauses pauses = Pauses.of(graph, model.acoustics());
    int blank = model.tokens().map(ctc -> ctc.tokens().blank()).orElse(SearchOptions.NO_BLANK);
    return new Decoder(graph, corrections, transcriber, pauses, options.withBlank(blank), progress);
  }

  private void checkSmallLm(LmPair.Named small, LmPair pair) {
    String doubt = small.name() + " does not seem to be the LM inside the graph: ";
    long ngrams = ngramCount(small.model());
    if (pair.missingFromSmall() > 0) {
      progress.warn(doubt + "it lacks " + pair.missingFromSmall() + " of the graph's words");
    } else if (ngrams > graph.arcCount()) {
      // An n-gram needs an arc of its own, and in a real graph several.
      progress.warn(doubt + ngrams + " n-grams cannot fit in " + graph.arcCount() + " arcs");
    }
  }

  private static long ngramCount(LanguageModel lm) {
    return lm instanceof StoredModel stored
        ? stored.counts().stream().skip(1).mapToLong(Long::longValue).sum()
        : 0;
  }
}
