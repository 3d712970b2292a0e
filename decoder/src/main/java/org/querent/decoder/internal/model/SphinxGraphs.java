package org.querent.decoder.internal.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.sphinx.Bundled;
import org.querent.acoustic.internal.sphinx.SphinxModel;
import org.querent.decoder.internal.compile.CompiledGraph;
import org.querent.decoder.internal.compile.GraphCompiler;
import org.querent.decoder.internal.compile.GraphOptions;
import org.querent.decoder.internal.compile.SphinxHmms;
import org.querent.decoder.internal.grammar.GrammarFile;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Cache;
import org.querent.io.internal.ForwardingProgress;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.NgramSource;
import org.querent.train.internal.prune.PruneOptions;
import org.querent.train.internal.prune.Pruner;

/**
 * Builds graph folders for Sphinx acoustic models, with the bundled files for what is not given.
 */
public final class SphinxGraphs {
  /** The acoustic scale is one over PocketSphinx's language weight. */
  public static final SearchOptions DEFAULTS = new SearchOptions(11, 4000, 6, 1 / 9.5f, 0);

  /** The small LM that is cut from the bundled trigram. It keeps every word. */
  private static final PruneOptions SMALL_LM =
      PruneOptions.NONE.withMaxOrder(2).withMaxNgrams(200_000);

  /**
   * Raise this when the same files give another graph or other defaults, so that cached ones are
   * built again.
   */
  private static final int RECIPE = 5;

  /**
   * What a graph is built from.
   *
   * @param acousticModel null for the bundled one
   * @param lexicon null for the bundled one
   */
  public record Sources(@Nullable Path acousticModel, @Nullable Path lexicon, NgramSource lm) {}

  private SphinxGraphs() {}

  /** Refuses a target that {@link #build} could not write, before the work is done. */
  public static void checkTarget(Path target) {
    try {
      if (Files.exists(target)
          && !GraphFolder.holdsGraph(target)
          && !(Files.isDirectory(target) && AtomicOutput.list(target).isEmpty())) {
        throw new QuerentException(target, "this exists and is no graph; choose a new folder");
      }
    } catch (IOException e) {
      throw IoErrors.of(target, e);
    }
  }

  /** Builds a folder that remembers {@code settings} as its defaults. */
  public static void build(
      Sources sources,
      GraphOptions options,
      SearchOptions settings,
      Path target,
      Progress progress) {
    Cache cache = Cache.standard();
    Path model = sources.acousticModel();
    CompiledGraph graph =
        GraphCompiler.compile(
            filesOf(model),
            sources.lexicon() == null ? Bundled.dictionary(cache) : sources.lexicon(),
            sources.lm(),
            options,
            progress);
    GraphFolder.write(graph, model, settings, target, progress);
  }

  /** As {@link #build}, from a grammar. The lexicon need only have what the bundled one lacks. */
  public static void buildGrammar(
      @Nullable Path model,
      @Nullable Path lexicon,
      Path grammar,
      GraphOptions options,
      SearchOptions settings,
      Path target,
      Progress progress) {
    SphinxHmms hmms = new SphinxHmms(filesOf(model));
    SphinxWords words =
        new SphinxWords(hmms, SphinxWords.lookUpIn(lexicon, hmms, progress), null, progress);
    CompiledGraph graph =
        GraphCompiler.compile(hmms, GrammarFile.read(grammar, words, progress), options);
    GraphFolder.write(graph, model, settings, target, progress);
  }

  private static Path filesOf(@Nullable Path model) {
    if (model != null && !SphinxModel.isIn(model)) {
      throw new QuerentException(model, "no Sphinx acoustic model is here, and a graph needs one");
    }
    return model == null ? Bundled.acousticModel(Cache.standard()) : model;
  }

  /** The graph that is built on first use. Its large LM is the bundled trigram. */
  static Model cached(@Nullable Path acousticModel, @Nullable Path smallLm, Progress progress) {
    Cache cache = Cache.standard();
    Path trigram = Bundled.languageModel(cache);
    String sources =
        (acousticModel == null ? "" : fingerprint(acousticModel, cache))
            + "/"
            + (smallLm == null ? "" : fingerprintOfSource(smallLm, cache));
    return cache.open(
        "graph-" + Bundled.ID + "-" + RECIPE + "-" + Cache.fingerprint(sources),
        target -> {
          progress.begin("building the decoding graph, which is done once", 0);
          NgramSource lm =
              Formats.ngrams(smallLm == null ? trigram : smallLm, LoadOptions.DEFAULT, progress);
          build(
              new Sources(acousticModel, null, smallLm == null ? Pruner.prune(lm, SMALL_LM) : lm),
              GraphOptions.DEFAULT,
              DEFAULTS,
              target,
              // The user can do nothing about the few words that the bundled dictionary lacks.
              smallLm == null && acousticModel == null
                  ? new ForwardingProgress(progress, warning -> {})
                  : progress);
        },
        folder -> new GraphFolder(folder, trigram, progress).checked(),
        progress);
  }

  static String fingerprintOfSource(Path file, Cache cache) {
    if (!Files.isRegularFile(file) && (Files.exists(file) || Inputs.isStandard(file))) {
      throw new QuerentException(
          file, "what a cached graph is built from must be an ordinary file");
    }
    return cache.fingerprint(file);
  }

  private static String fingerprint(Path folder, Cache cache) {
    StringBuilder files = new StringBuilder();
    for (Path file : GraphFolder.modelFiles(folder)) {
      files.append(file.getFileName()).append(cache.fingerprint(file));
    }
    return files.toString();
  }
}
