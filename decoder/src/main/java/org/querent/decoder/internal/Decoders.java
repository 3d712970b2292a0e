package org.querent.decoder.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.Lazy;
import org.querent.decoder.Mode;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.correction.EpsilonBackoffModel;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.decoder.internal.ctc.FixedUnknown;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.model.Model;
import org.querent.decoder.internal.model.WordsCheck;
import org.querent.decoder.internal.model.WordsFile;
import org.querent.decoder.internal.results.Transcriber;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.decoder.internal.standard.Composition;
import org.querent.decoder.internal.stream.Pauses;
import org.querent.decoder.internal.words.Tailor;
import org.querent.decoder.internal.words.Tailored;
import org.querent.decoder.internal.words.UserWords;
import org.querent.io.Progress;
import org.querent.lm.LanguageModel;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.SpecialWords;
import org.querent.lm.internal.StoredModel;
import org.querent.wfst.SymbolTable;

/** Makes a {@link Decoder} from a model and an LM, and checks that they belong together. */
public final class Decoders {
  private final Model model;
  private final SearchGraph graph;
  private final SymbolTable words;
  private final Composition composition;
  private final Progress progress;
  private final AcousticModel acoustics;
  private final Tailor tailor;
  private final Lazy<LmPair.Named> smallLm;
  private final Lazy<LmPair.Named> ownLargeLm;

  /** Opens the graph and its words. */
  public Decoders(Model model, Progress progress) {
    this(model, Composition.DEFAULT, progress);
  }

  public Decoders(Model model, Composition composition, Progress progress) {
    this.composition = composition;
    this.model = model;
    this.progress = progress;
    this.graph = model.graph();
    this.words = WordsFile.read(model.wordsFile());
    WordsCheck.run(graph, words, model.wordsFile(), progress);
    this.acoustics = model.acoustics();
    this.smallLm = new Lazy<>(this::openSmallLm);
    this.tailor =
        new Tailor(graph, words, model::wordCompiler, () -> smallLm.get().model(), progress);
    this.ownLargeLm = new Lazy<>(() -> openLm(model.largeLm().orElseThrow()));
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

  public Model model() {
    return model;
  }

  /** Whether this is the graph of a CTC model without an LM, which spells every word out. */
  boolean hasOnlyUnknown() {
    return graph.wordCount() == 2 && SpecialWords.UNKNOWN.equals(words.symbol(1));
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

  /** The words of a file for {@link UserWords#added}. */
  public List<List<Pronunciation>> readWords(Path file) {
    return tailor.readWords(file);
  }

  /** The decoder, for a mode without an {@link #obstacle}. Any thread may call this. */
  public Setup create(Setup.Choices choices) {
    return create(choices, null);
  }

  /** As above, with as much of an {@code earlier} decoder as stays the same. */
  public Setup create(Setup.Choices choices, @Nullable Setup earlier) {
    Tailored tailored =
        earlier != null && earlier.choices().words().equals(choices.words())
            ? earlier.tailored()
            : tailor.fit(choices.words());
    Decoder.Options options = choices.options();
    Supplier<Correction> corrections;
    if (options.mode() == Mode.STATIC) {
      corrections = () -> Correction.NONE;
    } else if (earlier == null
        || earlier.choices().options().mode() == Mode.STATIC
        || !Objects.equals(earlier.choices().largeLm(), choices.largeLm())) {
      corrections = corrections(choices.largeLm(), tailored, progress);
    } else if (earlier.tailored().addedWords().equals(tailored.addedWords())) {
      corrections = earlier.corrections();
    } else {
      // What there is to say of these LMs has been said.
      corrections = corrections(choices.largeLm(), tailored, Progress.NONE);
    }
    Transcriber transcriber =
        new Transcriber(
            tailored::word,
            tailored.aligner(model.tokens().isPresent() ? model.aligner() : choices.aligner()),
            acoustics.frameShift(),
            progress);
    int blank = model.tokens().map(ctc -> ctc.tokens().blank()).orElse(SearchOptions.NO_BLANK);
    Decoder decoder =
        new Decoder(
            tailored.graph(),
            corrections,
            tailored::boosted,
            transcriber,
            Pauses.of(graph, acoustics),
            options.withBlank(blank),
            progress);
    return new Setup(this, choices, tailored, corrections, decoder);
  }

  private Supplier<Correction> corrections(
      LmPair.@Nullable Named largeLm, Tailored tailored, Progress listener) {
    LmPair.Named small = smallLm.get();
    LmPair.Named large = largeLm != null ? largeLm : ownLargeLm.get();
    if (model.tokens().isPresent()) {
      large = new LmPair.Named(new FixedUnknown(large.model()), large.name());
    }
    LmPair pair =
        tailored.pair(
            model.undercutsSmallLm()
                ? new LmPair.Named(EpsilonBackoffModel.of(small.model()), small.name())
                : small,
            large,
            listener);
    checkSmallLm(small, pair, listener);
    return () -> composition.newCorrection(pair);
  }

  private LmPair.Named openSmallLm() {
    Path file = model.smallLm().orElseThrow();
    return model
        .openedSmallLm()
        .filter(lm -> composition.form() == Composition.Form.QUERY)
        .map(lm -> new LmPair.Named(lm, file.toString()))
        .orElseGet(() -> openLm(file));
  }

  private void checkSmallLm(LmPair.Named small, LmPair pair, Progress listener) {
    String doubt = small.name() + " does not seem to be the LM inside the graph: ";
    long ngrams = ngramCount(small.model());
    if (pair.missingFromSmall() > 0) {
      listener.warn(doubt + "it lacks " + pair.missingFromSmall() + " of the graph's words");
    } else if (ngrams > graph.arcCount()) {
      // An n-gram needs an arc of its own, and in a real graph several.
      listener.warn(doubt + ngrams + " n-grams cannot fit in " + graph.arcCount() + " arcs");
    }
  }

  private static long ngramCount(LanguageModel lm) {
    return lm instanceof StoredModel stored
        ? stored.counts().stream().skip(1).mapToLong(Long::longValue).sum()
        : 0;
  }
}
