package org.querent.decoder.internal.model;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.Transitions;
import org.querent.acoustic.internal.kaldi.KaldiModel;
import org.querent.decoder.internal.graph.GraphLayout;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.results.BoundaryAligner;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Cache;
import org.querent.io.internal.IoErrors;
import org.querent.wfst.OpenFstFile;

/**
 * A Kaldi system where it lies: all in one folder, or as the recipes leave it, with {@code
 * exp/tri3/final.mdl} above {@code exp/tri3/graph/HCLG.fst} (or in {@code am/} beside it). Either
 * of those two folders can be named, and each file may be compressed. The graph is laid out once
 * into the cache.
 */
public final class KaldiFolder implements Model {
  private static final List<String> SUFFIXES = List.of("", ".gz", ".xz", ".bz2");

  /** The beams of Kaldi's decoding scripts, for GMM or nnet3 models and for chain models. */
  private static final SearchOptions DEFAULTS = new SearchOptions(13, 7000, 6, 0.1f, 0);

  private static final SearchOptions CHAIN_DEFAULTS = new SearchOptions(15, 7000, 8, 1, 0);

  private final Path graphFolder;
  private final Path modelFile;
  private final @Nullable Path smallLm;
  private final KaldiModel model;
  private final Progress progress;
  private @Nullable SearchGraph opened;

  KaldiFolder(Path folder, @Nullable Path smallLm, Progress progress) {
    this.graphFolder = graphFolderOf(folder);
    Path above = graphFolder.equals(folder) ? folder.resolve("..") : folder;
    this.modelFile =
        find(graphFolder, "final.mdl")
            .or(() -> find(above, "final.mdl"))
            .or(() -> find(above, "am/final.mdl"))
            .orElseThrow(
                () ->
                    new QuerentException(
                        folder,
                        "no model is here: neither Kaldi's final.mdl (here or one folder up),"
                            + " a graph made by 'querent graph', a model.onnx, nor a Sphinx mdef"));
    this.smallLm = smallLm;
    this.model = KaldiModel.load(modelFile);
    this.progress = progress;
  }

  /** The folder itself, its {@code graph}, or its only folder with a name like graph_tgsmall. */
  private static Path graphFolderOf(Path folder) {
    for (Path usual : List.of(folder, folder.resolve("graph"))) {
      if (find(usual, "HCLG.fst").isPresent()) {
        return usual;
      }
    }
    List<Path> graphs;
    try {
      graphs =
          AtomicOutput.list(folder).stream()
              .filter(below -> String.valueOf(below.getFileName()).startsWith("graph"))
              .filter(below -> find(below, "HCLG.fst").isPresent())
              .toList();
    } catch (IOException e) {
      throw IoErrors.of(folder, e);
    }
    if (graphs.size() > 1) {
      throw new QuerentException(folder, "there are several graphs; name one of " + graphs);
    }
    return graphs.isEmpty() ? folder : graphs.get(0);
  }

  public Path graphFile() {
    return require("HCLG.fst");
  }

  public Path modelFile() {
    return modelFile;
  }

  @Override
  public SearchGraph graph() {
    if (opened == null) {
      opened = openGraph();
    }
    return opened;
  }

  private SearchGraph openGraph() {
    Path fst = graphFile();
    int[] pdfs = model.transitions().pdf();
    Cache cache = Cache.standard();
    String sources = cache.fingerprint(fst) + Arrays.toString(pdfs);
    SearchGraph graph =
        cache.open(
            "hclg-" + GraphLayout.VERSION + "-" + Cache.fingerprint(sources),
            target -> {
              progress.begin("laying out " + fst + ", which is done once", 0);
              GraphLayout.write(OpenFstFile.read(fst).fst(), pdfs, fst, target);
              progress.end();
            },
            SearchGraph::open,
            progress);
    if (!selfLoopsAgree(graph, model.transitions())) {
      progress.warn(
          fst
              + " loops on transition ids that are no self-loops in "
              + modelFile
              + "; the graph seems to be built for another model");
    }
    return graph;
  }

  /** A larger model covers any graph's ids, but gives them other meanings. A sample tells. */
  private static boolean selfLoopsAgree(SearchGraph graph, Transitions transitions) {
    int loops = 0;
    int wrong = 0;
    IntArrayList states = IntArrayList.of(graph.start());
    for (int i = 0; i < states.size() && states.size() < 5000; i++) {
      int state = states.getInt(i);
      int loop = SearchGraph.selfLoop(state);
      if (graph.weight(loop) != Float.POSITIVE_INFINITY) {
        loops++;
        wrong += transitions.selfLoop()[graph.label(loop)] ? 0 : 1;
      }
      for (int arc = 1; arc <= Math.min(3, graph.plainArcCount(state)); arc++) {
        states.add(graph.target(loop + arc * SearchGraph.PLAIN_ARC));
      }
      if ((state & SearchGraph.EMPTY_OR_FINAL) != 0) {
        int first = graph.firstEmptyArc(state);
        if (graph.endOfRun(first) > first) {
          states.add(graph.target(first));
        }
      }
    }
    return wrong <= loops / 10;
  }

  @Override
  public Path wordsFile() {
    return require("words.txt");
  }

  @Override
  public KaldiModel acoustics() {
    return model;
  }

  @Override
  public WordAligner aligner() {
    Path subsampling = modelFile.resolveSibling("frame_subsampling_factor");
    if (isChain(model.transitions()) && !Files.exists(subsampling)) {
      progress.warn(
          subsampling
              + " is missing, so word times assume 1; most chain models need a 3 in that file");
    }
    Optional<Path> boundaries =
        find(graphFolder, "phones/word_boundary.int")
            .or(() -> find(graphFolder, "word_boundary.int"));
    if (boundaries.isPresent()) {
      return BoundaryAligner.read(boundaries.get(), model.transitions());
    }
    Optional<Path> lexicon = find(graphFolder, "phones/align_lexicon.int");
    if (lexicon.isPresent()) {
      return AlignLexicon.read(lexicon.get(), model.transitions());
    }
    progress.warn(
        graphFolder
            + " has neither phones/word_boundary.int nor phones/align_lexicon.int,"
            + " so word times are only estimates");
    return WordAligner.LABEL_POSITIONS;
  }

  @Override
  public SearchOptions defaults() {
    return isChain(model.transitions()) ? CHAIN_DEFAULTS : DEFAULTS;
  }

  /** In the chain topology each phone is one state, so each transition loops or ends the phone. */
  private static boolean isChain(Transitions transitions) {
    for (int id = 1; id < transitions.size(); id++) {
      if (!transitions.selfLoop()[id] && !transitions.endsPhone()[id]) {
        return false;
      }
    }
    return true;
  }

  @Override
  public Optional<Path> smallLm() {
    return Optional.ofNullable(smallLm).or(() -> find(graphFolder, "G.fst"));
  }

  @Override
  public boolean undercutsSmallLm() {
    return true;
  }

  private Path require(String name) {
    return find(graphFolder, name)
        .orElseThrow(
            () ->
                new QuerentException(
                    graphFolder, name + " is missing; name the folder that mkgraph.sh made"));
  }

  private static Optional<Path> find(Path folder, String name) {
    return SUFFIXES.stream()
        .map(suffix -> folder.resolve(name + suffix))
        .filter(Files::isRegularFile)
        .findFirst();
  }
}
