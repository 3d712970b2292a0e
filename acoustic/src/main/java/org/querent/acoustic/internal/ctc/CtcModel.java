package org.querent.acoustic.internal.ctc;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.Lazy;
import org.querent.acoustic.internal.StoredScores;
import org.querent.acoustic.internal.audio.Resampler;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.features.Moments;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.Matrix;

/**
 * A CTC model, whose scores are log probabilities with a column for each token. Its network, if it
 * has one, is loaded for the first audio; the features of audio are that network's logits.
 */
public final class CtcModel implements AcousticModel {
  private static final List<String> NETWORK_FILES = List.of("model.onnx", "onnx/model.onnx");

  private final @Nullable Path folder;
  private final NetworkSettings settings;
  private final int tokens;
  private final int blank;
  private final Columns columns;
  private final int threads;
  private final Progress progress;
  private final BlankCheck blankCheck;
  private final AtomicBoolean warnedOfLog10 = new AtomicBoolean();
  private final Lazy<Network> network;

  private CtcModel(
      @Nullable Path folder,
      NetworkSettings settings,
      int tokens,
      int blank,
      Columns columns,
      int threads,
      Progress progress) {
    this.folder = folder;
    this.settings = settings;
    this.tokens = tokens;
    this.blank = blank;
    this.columns = columns;
    this.threads = threads;
    this.progress = progress;
    blankCheck = new BlankCheck(tokens, blank, columns, progress);
    network = new Lazy<>(() -> load(threads));
  }

  /** Whether the folder holds an exported network. */
  public static boolean hasNetwork(Path folder) {
    return networkIn(folder) != null;
  }

  /** The number of tokens that the folder's config.json gives its network, or 0. */
  public static int statedTokens(Path folder) {
    return JsonSettings.read(folder.resolve("config.json")).integer("vocab_size", 0, 1, 1 << 24);
  }

  /** Reads the settings of a Hugging Face folder. One without a network serves stored scores. */
  public static CtcModel open(Path folder, int tokens, int blank) {
    int processors = Runtime.getRuntime().availableProcessors();
    return new CtcModel(
        folder,
        NetworkSettings.read(folder),
        tokens,
        blank,
        Columns.NONE,
        processors,
        Progress.NONE);
  }

  /** A model for stored scores alone, whose frames are {@code frameShift} seconds apart. */
  public static CtcModel withoutNetwork(int tokens, int blank, double frameShift) {
    return new CtcModel(
        null, NetworkSettings.of(frameShift), tokens, blank, Columns.NONE, 1, Progress.NONE);
  }

  private static @Nullable Path networkIn(Path folder) {
    return NETWORK_FILES.stream()
        .map(folder::resolve)
        .filter(Files::exists)
        .findFirst()
        .orElse(null);
  }

  private Network load(int threads) {
    Path file = folder == null ? null : networkIn(folder);
    if (file == null) {
      throw new QuerentException(
          folder == null ? "the model" : folder,
          "there is no model.onnx to score audio with; export one, or decode with --scores");
    }
    settings.requireWaveform();
    try {
      return new OnnxNetwork(file, tokens, threads);
    } catch (NoClassDefFoundError e) {
      throw new QuerentException(
          file, "running it needs com.microsoft.onnxruntime:onnxruntime on the class path");
    } catch (LinkageError e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw new QuerentException(
          file, "ONNX Runtime does not load on this system: " + cause.getMessage());
    }
  }

  @Override
  public CtcModel withThreads(int threads) {
    return new CtcModel(folder, settings, tokens, blank, columns, threads, progress);
  }

  /** The model that knows these columns, and tells {@code listener} of doubtful scores. */
  public CtcModel withColumns(Columns known, Progress listener) {
    return new CtcModel(folder, settings, tokens, blank, known, threads, listener);
  }

  @Override
  public int[] silencePdfs() {
    return columns.silent(blank);
  }

  @Override
  public int pdfCount() {
    return tokens;
  }

  @Override
  public double frameShift() {
    return settings.frameShift();
  }

  @Override
  public int sampleRate() {
    return settings.rate();
  }

  @Override
  public boolean normalizesBySpeaker(Features features) {
    return false;
  }

  @Override
  public Features features(SampleStream audio) {
    float[][] logits = Windows.run(network.get(), settings, Resampler.to(settings.rate(), audio));
    return new Features(audio.name(), logits, tokens, new BitSet(), new BitSet(), false);
  }

  @Override
  public AcousticScores scores(Features features, @Nullable Moments speaker) {
    if (features.stored()) {
      throw new QuerentException(
          features.source(), "a CTC model takes audio or --scores, and not --features");
    }
    return supplied(new StoredScores(features.matrix()), features.source());
  }

  @Override
  public AcousticScores supplied(AcousticScores scores, String source) {
    if (scores.frames() > 0 && !columns.fit(scores.width(), tokens, blank)) {
      throw new QuerentException(
          source,
          "the scores have "
              + scores.width()
              + " columns, and the model has "
              + tokens
              + " tokens with the blank; the token list is not that of their network");
    }
    blankCheck.run(scores, source);
    boolean inLog10 = LogProbabilities.areLog10(scores);
    if (inLog10 && !warnedOfLog10.getAndSet(true)) {
      progress.warn(
          source
              + ": the scores are log10 probabilities, and are converted; a short chunk may not"
              + " show that, so give a stream natural logs");
    }
    return columns.arranged(new LogProbabilities(scores, inLog10, source), tokens, blank);
  }

  /** Where both sides could be the tokens, the frames are those of which the blank wins more. */
  @Override
  public boolean isTransposed(Matrix scores) {
    if (!columns.fit(scores.rows(), tokens, blank)) {
      return false;
    }
    if (!columns.fit(scores.columns(), tokens, blank)) {
      return true;
    }
    return scores.rows() >= BlankCheck.LEAST_EVIDENCE
        && blankCheck.blankWins(new StoredScores(scores.transposed()))
            > 3 * blankCheck.blankWins(new StoredScores(scores)) + scores.rows() / 10;
  }
}
