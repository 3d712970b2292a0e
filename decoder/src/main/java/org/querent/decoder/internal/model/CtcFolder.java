package org.querent.decoder.internal.model;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.ctc.Columns;
import org.querent.acoustic.internal.ctc.CtcModel;
import org.querent.decoder.internal.ctc.CtcCompiler;
import org.querent.decoder.internal.ctc.CtcWords;
import org.querent.decoder.internal.ctc.Labels;
import org.querent.decoder.internal.ctc.TokenList;
import org.querent.decoder.internal.ctc.TokenTable;
import org.querent.decoder.internal.graph.GraphLayout;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.decoder.internal.words.WordCompiler;
import org.querent.io.Progress;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.LineReader;
import org.querent.io.internal.kaldi.Location;
import org.querent.lm.internal.BuildOptions;
import org.querent.lm.internal.Formats;
import org.querent.wfst.SymbolTable;

/**
 * The {@link GraphFolder} of a CTC model. In place of phones.bin it has:
 *
 * <pre>
 * tokens.bin    see {@link TokenTable}
 * large-lm.txt  the path of the LM that lm.bin was pruned from, if it was
 * acoustic/     a copy of the network and its settings, if the model had them
 * </pre>
 */
final class CtcFolder extends GraphFolder {
  private static final String TOKENS = "tokens.bin";
  private static final String LARGE_LM = "large-lm.txt";
  private static final double USUAL_FRAME_SHIFT = 0.02;

  private static final List<String> NETWORK_FILES =
      List.of(
          "config.json",
          "preprocessor_config.json",
          "processor_config.json",
          "model.onnx",
          "model.onnx_data",
          "model.onnx.data");

  /**
   * What is written beside the graph.
   *
   * @param network the folder to copy the network from
   * @param largeLm the LM that the graph's was pruned from
   */
  record Extras(SearchOptions search, @Nullable Path network, @Nullable Path largeLm) {}

  private final TokenTable table;
  private final AcousticModel acoustics;
  private final Progress progress;

  /** A graph in the cache uses the {@code network} where it lies. */
  CtcFolder(Path folder, @Nullable Path network, @Nullable Path largeLm, Progress progress) {
    super(folder, largeLm, progress);
    this.progress = progress;
    this.table = TokenTable.read(folder.resolve(TOKENS));
    TokenList tokens = table.tokens();
    boolean shiftIsGiven = table.frameMicros() > 0;
    double shift = shiftIsGiven ? table.frameMicros() / 1e6 : USUAL_FRAME_SHIFT;
    CtcModel model =
        network != null && (CtcModel.hasNetwork(network) || !shiftIsGiven)
            ? CtcModel.open(network, tokens.size(), tokens.blank())
            : CtcModel.withoutNetwork(tokens.size(), tokens.blank(), shift);
    if (shiftIsGiven && Math.abs(model.frameShift() - shift) > 1e-6) {
      progress.warn(
          network
              + ": the frames of its network are "
              + model.frameShift()
              + " s apart, so the frame shift of "
              + shift
              + " s is not used");
    }
    acoustics = model.withColumns(new Columns(tokens.separator(), tokens.marks()), progress);
  }

  static boolean holdsCtcGraph(Path folder) {
    return Files.exists(folder.resolve(TOKENS));
  }

  /** A folder that {@code querent graph} made. */
  static CtcFolder open(Path folder, boolean needsLargeLm, Progress progress) {
    Path network = folder.resolve(ACOUSTIC);
    Path largeLm = null;
    if (needsLargeLm && Files.exists(folder.resolve(LARGE_LM))) {
      try (LineReader lines = LineReader.open(folder.resolve(LARGE_LM))) {
        largeLm = Location.path(String.valueOf(lines.readLine()));
      }
      if (!Files.exists(largeLm)) {
        progress.warn(
            folder + " holds only the unigrams of " + largeLm + ", which is gone; name it by --lm");
        largeLm = null;
      }
    }
    return new CtcFolder(folder, Files.isDirectory(network) ? network : null, largeLm, progress);
  }

  /** Writes the whole folder or nothing. */
  static void write(
      CtcCompiler.Graph graph, TokenTable table, Extras extras, Path target, Progress progress) {
    AtomicOutput.folder(
        target,
        fresh -> {
          progress.begin("writing the graph", 0);
          int[] columns = Labels.columns(table.tokens().size());
          GraphLayout.write(graph.fst(), columns, graph.slot(), target, fresh.resolve(GRAPH));
          SymbolTable.of(graph.words()).write(fresh.resolve(WORDS));
          table.write(fresh.resolve(TOKENS));
          Formats.compile(graph.lm(), fresh.resolve(LM), BuildOptions.defaults(), Progress.NONE);
          new Settings(Settings.CTC, extras.search()).write(fresh.resolve(SETTINGS));
          if (extras.largeLm() != null) {
            String path = extras.largeLm().toAbsolutePath().normalize() + "\n";
            Files.writeString(fresh.resolve(LARGE_LM), path, StandardCharsets.UTF_8);
          }
          if (extras.network() != null) {
            copyNetwork(extras.network(), Files.createDirectory(fresh.resolve(ACOUSTIC)));
          }
          progress.end();
        });
  }

  private static void copyNetwork(Path network, Path target) throws IOException {
    for (String name : NETWORK_FILES) {
      Path file = network.resolve(name);
      file = Files.exists(file) ? file : network.resolve("onnx").resolve(name);
      if (Files.exists(file)) {
        Files.copy(file, target.resolve(name));
      }
    }
  }

  @Override
  CtcFolder checked() {
    openGraphAndLm();
    return this;
  }

  @Override
  public Optional<WordCompiler> wordCompiler() {
    return Optional.of(new CtcWords(table, null, Progress.NONE));
  }

  @Override
  public AcousticModel acoustics() {
    return acoustics;
  }

  @Override
  public WordAligner aligner() {
    boolean hasOnlyUnknown = graph().wordCount() <= 2;
    return table.aligner(hasOnlyUnknown ? Progress.NONE : progress);
  }

  @Override
  public Optional<TokenTable> tokens() {
    return Optional.of(table);
  }
}
