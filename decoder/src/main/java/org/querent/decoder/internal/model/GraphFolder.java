package org.querent.decoder.internal.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.Lazy;
import org.querent.acoustic.internal.sphinx.Bundled;
import org.querent.acoustic.internal.sphinx.SphinxModel;
import org.querent.decoder.internal.compile.CompiledGraph;
import org.querent.decoder.internal.compile.SphinxHmms;
import org.querent.decoder.internal.graph.GraphLayout;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.decoder.internal.words.GraphVocabulary;
import org.querent.decoder.internal.words.WordCompiler;
import org.querent.io.Progress;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Cache;
import org.querent.lm.LanguageModel;
import org.querent.lm.LanguageModels;
import org.querent.lm.internal.BuildOptions;
import org.querent.lm.internal.Formats;
import org.querent.wfst.SymbolTable;

/**
 * The folder that {@code querent graph} makes. It refers to nothing outside, so it can be moved.
 *
 * <pre>
 * settings.txt  the folder's version, the kind of acoustic model, and the search settings
 * graph.bin     see {@link SearchGraph}
 * words.txt     the output labels
 * lm.bin        the small LM, exactly as the graph charges it
 * phones.bin    see {@link PhoneFile}
 * acoustic/     a copy of the acoustic model, unless it is the built-in one
 * </pre>
 */
sealed class GraphFolder implements Model permits CtcFolder {
  static final String SETTINGS = "settings.txt";
  static final String GRAPH = "graph.bin";
  static final String WORDS = "words.txt";
  static final String LM = "lm.bin";
  private static final String PHONES = "phones.bin";
  static final String ACOUSTIC = "acoustic";

  private final Path folder;
  private final Settings settings;
  private final @Nullable Path largeLm;
  private final Progress progress;
  private final Lazy<PhoneFile> phones;
  private @Nullable SearchGraph graph;
  private @Nullable LanguageModel smallLm;
  private @Nullable AcousticModel acoustics;

  GraphFolder(Path folder, @Nullable Path largeLm, Progress progress) {
    this.folder = folder;
    this.settings = Settings.read(folder.resolve(SETTINGS));
    this.largeLm = largeLm;
    this.progress = progress;
    this.phones = new Lazy<>(() -> PhoneFile.read(folder.resolve(PHONES)));
  }

  static boolean holdsGraph(Path folder) {
    return Files.exists(folder.resolve(GRAPH));
  }

  /** Writes the whole folder or nothing. {@code acousticModel} is null for the built-in one. */
  static void write(
      CompiledGraph graph,
      @Nullable Path acousticModel,
      SearchOptions search,
      Path target,
      Progress progress) {
    AtomicOutput.folder(
        target,
        fresh -> {
          progress.begin("writing the graph", 0);
          GraphLayout.write(
              graph.fst(), graph.transitions().pdf(), graph.slot(), target, fresh.resolve(GRAPH));
          SymbolTable.of(graph.words()).write(fresh.resolve(WORDS));
          PhoneFile.write(graph, fresh.resolve(PHONES));
          Formats.compile(graph.lm(), fresh.resolve(LM), BuildOptions.defaults(), Progress.NONE);
          new Settings(acousticModel == null ? Settings.BUILT_IN : Settings.SPHINX, search)
              .write(fresh.resolve(SETTINGS));
          if (acousticModel != null) {
            copy(acousticModel, Files.createDirectory(fresh.resolve(ACOUSTIC)));
          }
          progress.end();
        });
  }

  /** The files of a Sphinx model; its folder may hold other things too. */
  static List<Path> modelFiles(Path model) {
    return Stream.of(
            "feat.params",
            "feature_transform",
            "mdef",
            "means",
            "mixture_weights",
            "noisedict",
            "sendump",
            "transition_matrices",
            "variances",
            "README")
        .map(model::resolve)
        .filter(Files::isRegularFile)
        .toList();
  }

  private static void copy(Path model, Path target) throws IOException {
    for (Path file : modelFiles(model)) {
      Files.copy(file, target.resolve(file.getFileName()));
    }
  }

  /** Opens the parts at once, so that a damaged cache entry is found while it can be mended. */
  GraphFolder checked() {
    openGraphAndLm();
    PhoneFile.check(folder.resolve(PHONES));
    return this;
  }

  void openGraphAndLm() {
    graph();
    smallLm = LanguageModels.open(folder.resolve(LM));
  }

  @Override
  public Optional<LanguageModel> openedSmallLm() {
    return Optional.ofNullable(smallLm);
  }

  @Override
  public Optional<WordCompiler> wordCompiler() {
    SphinxHmms hmms = new SphinxHmms(acousticFolder());
    return Optional.of(new SphinxWords(hmms, word -> List.of(), phones, progress));
  }

  /** Says a word as the lexicon does, or else as this graph does. */
  WordCompiler ownWords(@Nullable Path lexicon) {
    SphinxHmms hmms = new SphinxHmms(acousticFolder());
    var given = SphinxWords.lookUpIn(lexicon, hmms, progress);
    GraphVocabulary vocabulary = new GraphVocabulary(graph(), SymbolTable.read(wordsFile()));
    return new SphinxWords(
        hmms,
        word ->
            !given.apply(word).isEmpty()
                ? given.apply(word)
                : phones.get().pronunciations(vocabulary.label(word), word),
        null,
        progress);
  }

  @Override
  public SearchGraph graph() {
    if (graph == null) {
      graph = SearchGraph.open(folder.resolve(GRAPH));
    }
    return graph;
  }

  @Override
  public Path wordsFile() {
    return folder.resolve(WORDS);
  }

  @Override
  public AcousticModel acoustics() {
    if (acoustics == null) {
      acoustics = SphinxModel.load(acousticFolder(), Cache.standard(), progress);
    }
    return acoustics;
  }

  @Override
  public WordAligner aligner() {
    return phones.get().aligner();
  }

  @Override
  public SearchOptions defaults() {
    return settings.search();
  }

  @Override
  public Optional<Path> smallLm() {
    return Optional.of(folder.resolve(LM));
  }

  @Override
  public Optional<Path> largeLm() {
    return Optional.ofNullable(largeLm);
  }

  private Path acousticFolder() {
    return settings.builtIn() ? Bundled.acousticModel(Cache.standard()) : folder.resolve(ACOUSTIC);
  }
}
