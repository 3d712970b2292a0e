package org.querent.decoder.internal.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.ctc.CtcModel;
import org.querent.decoder.internal.ctc.CtcCompiler;
import org.querent.decoder.internal.ctc.CtcWords;
import org.querent.decoder.internal.ctc.LetterCase;
import org.querent.decoder.internal.ctc.SpelledWords;
import org.querent.decoder.internal.ctc.TokenFiles;
import org.querent.decoder.internal.ctc.TokenList;
import org.querent.decoder.internal.ctc.TokenTable;
import org.querent.decoder.internal.ctc.Unigrams;
import org.querent.decoder.internal.grammar.GrammarFile;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Cache;
import org.querent.io.internal.IoErrors;
import org.querent.lm.LanguageModel;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.Listable;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.StoredModel;

/** Builds the graph folders of one CTC model. */
public final class CtcGraphs {
  public static final SearchOptions DEFAULTS = new SearchOptions(24, 200, 10, 2, 0);

  private static final float SPELLING_COST = 8;

  /** An LM of more n-grams is pruned to its unigrams. */
  private static final long MOST_NGRAMS = 1_000_000;

  /** Raise this when the same files give another graph or other defaults. */
  private static final int RECIPE = 3;

  private final @Nullable Path folder;
  private final CtcOptions options;
  private final Path tokenFile;
  private final TokenList tokens;
  private final Progress progress;

  /** Reads the token list. {@code folder} holds the network or the tokens, if anything does. */
  public CtcGraphs(@Nullable Path folder, CtcOptions options, Progress progress) {
    this.folder = folder;
    this.options = options;
    this.progress = progress;
    if (folder != null && !Files.isDirectory(folder)) {
      throw Models.noFolder(folder);
    }
    tokenFile = options.tokens() != null ? options.tokens() : tokensIn(folder);
    List<String> names = TokenFiles.read(tokenFile);
    TokenList listed =
        TokenList.of(names, options.blank(), options.separator(), tokenFile, progress);
    int columns = folder == null ? 0 : CtcModel.statedTokens(folder);
    tokens = columns == 0 ? listed : listed.resized(columns, tokenFile);
  }

  private static Path tokensIn(@Nullable Path folder) {
    return TokenFiles.in(Objects.requireNonNull(folder))
        .orElseThrow(
            () ->
                new QuerentException(
                    folder, "the network has no vocab.json or tokens.txt; name them by --tokens"));
  }

  /** Whether the model that these name is a CTC model without a graph. */
  public static boolean isMeant(@Nullable Path folder, CtcOptions options) {
    if (folder == null || GraphFolder.holdsGraph(folder)) {
      return folder == null && options.tokens() != null;
    }
    return options.tokens() != null
        || CtcModel.hasNetwork(folder)
        || (TokenFiles.in(folder).isPresent() && !Files.exists(folder.resolve("final.mdl")));
  }

  /** Builds a folder that remembers {@code settings}, and the LM if that had to be pruned. */
  public void build(Path lm, LoadOptions load, SearchOptions settings, Path target) {
    LanguageModel model = Formats.open(lm, load, progress);
    NgramSource small = whole(model);
    Path largeLm = null;
    if (small == null) {
      small = Unigrams.of(model);
      if (Files.isRegularFile(lm)) {
        largeLm = lm;
      } else {
        progress.warn("the graph holds only the LM's unigrams; give the LM to decode by --lm");
      }
    }
    write(small, new CtcFolder.Extras(settings, folder, largeLm), target);
  }

  /** As {@link #build}, from a grammar. */
  public void buildGrammar(Path grammar, SearchOptions settings, Path target) {
    TokenTable table = table(LetterCase.LOWER);
    CtcWords words = new CtcWords(table, options.lexicon(), progress);
    CtcCompiler.Graph graph = words.graphOf(GrammarFile.read(grammar, words, progress));
    CtcFolder.write(graph, table, new CtcFolder.Extras(settings, folder, null), target, progress);
  }

  /** The n-grams of a model, or null if they are too many or cannot be listed. */
  private static @Nullable NgramSource whole(LanguageModel model) {
    if (model instanceof StoredModel stored
        && stored.counts().stream().mapToLong(Long::longValue).sum() > MOST_NGRAMS) {
      return null;
    }
    if (model instanceof Listable listable) {
      try {
        return listable.ngrams();
      } catch (QuerentException hashed) {
        return null;
      }
    }
    return model instanceof NgramSource source ? source : null;
  }

  /** The graph that is built on first use. With no LM at all it spells every word out. */
  Model cached(@Nullable Path smallLm, @Nullable LargeLm given) {
    Path own = given == null ? lmIn(folder) : null;
    LargeLm large = own == null ? given : LargeLm.of(own, progress);
    if (smallLm != null) {
      String key = "small " + fingerprint(smallLm);
      return cached(key, () -> Formats.ngrams(smallLm, LoadOptions.DEFAULT, progress), own);
    }
    if (large == null) {
      if (options.lexicon() != null) {
        throw new QuerentException(options.lexicon(), "a lexicon needs an LM of its words (--lm)");
      }
      progress.warn("without --lm, the result is the best token of each frame");
      return withoutLm();
    }
    if (large.files().isEmpty()) {
      Unigrams unigrams = Unigrams.of(large.model().get());
      return cached(unigrams.words() + Arrays.toString(unigrams.log10()), () -> unigrams, null);
    }
    String key = large.files().stream().map(CtcGraphs::fingerprint).toList() + large.variant();
    return cached(key, () -> Unigrams.of(large.model().get()), own);
  }

  Model withoutLm() {
    return cached("", () -> Unigrams.NONE, null);
  }

  private Model cached(String lmKey, Supplier<NgramSource> lm, @Nullable Path largeLm) {
    List<Object> key = new ArrayList<>(List.of(lmKey, tokens.names(), tokens.blank()));
    key.add(tokens.separator());
    key.add(options.lexicon() == null ? "" : fingerprint(options.lexicon()));
    key.add(options.spellingCost() + " " + options.frameShift());
    return Cache.standard()
        .open(
            "ctc-" + RECIPE + "-" + Cache.fingerprint(key.toString()),
            target -> {
              progress.begin("building the decoding graph, which is done once", 0);
              write(lm.get(), new CtcFolder.Extras(DEFAULTS, null, null), target);
            },
            entry -> new CtcFolder(entry, folder, largeLm, progress).checked(),
            progress);
  }

  private void write(NgramSource lm, CtcFolder.Extras extras, Path target) {
    Path lexicon = options.lexicon();
    SpelledWords words =
        lexicon == null
            ? SpelledWords.of(lm.words(), tokens, tokenFile, progress)
            : SpelledWords.ofLexicon(lm.words(), tokens, lexicon, progress);
    // The tokens of a lexicon may be phones, which spell nothing.
    float usual = lexicon == null ? SPELLING_COST : Float.POSITIVE_INFINITY;
    float cost = Objects.requireNonNullElse(options.spellingCost(), usual);
    if (words.names().size() == 1) {
      cost = 0;
    }
    TokenTable table = table(LetterCase.of(words.names()));
    CtcFolder.write(
        CtcCompiler.compile(tokens, words, lm, cost, progress), table, extras, target, progress);
  }

  private TokenTable table(LetterCase wordCase) {
    int micros = options.frameShift() == null ? 0 : (int) Math.round(1e6 * options.frameShift());
    TokenTable spelled = new TokenTable(tokens, wordCase, micros, true);
    boolean spells = new CtcWords(spelled, options.lexicon(), Progress.NONE).spells();
    return new TokenTable(tokens, wordCase, micros, spells);
  }

  /** Hugging Face's processors with an LM keep that in a folder of their own. */
  private static @Nullable Path lmIn(@Nullable Path folder) {
    Path below = folder == null ? null : folder.resolve("language_model");
    if (below == null || !Files.isDirectory(below)) {
      return null;
    }
    try {
      return AtomicOutput.list(below).stream()
          .filter(file -> file.toString().matches(".*\\.(arpa|bin|binary)"))
          .sorted()
          .findFirst()
          .orElse(null);
    } catch (IOException e) {
      throw IoErrors.of(below, e);
    }
  }

  private static String fingerprint(Path file) {
    return SphinxGraphs.fingerprintOfSource(file, Cache.standard());
  }
}
