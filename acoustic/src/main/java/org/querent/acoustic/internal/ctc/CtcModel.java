package org.querent.acoustic.internal.ctc;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.Lazy;
import org.querent.acoustic.internal.StoredScores;
import org.querent.acoustic.internal.audio.Resampler;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.features.Moments;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.Matrix;

/**
 * A CTC model, whose scores are log probabilities with a column for each token. Its network, if it
 * has one, is loaded for the first audio; the features of audio are that network's logits.
 */
public final class CtcModel implements AcousticModel {
  private static final List<String> NETWORK_FILES = List.of("model.onnx", "onnx/model.onnx");

  /** Fewer frames than this may lack a blank by chance. */
  private static final int LEAST_EVIDENCE = 20;

  private static final int MOST_EVIDENCE = 200;

  private final @Nullable Path folder;
  private final NetworkSettings settings;
  private final int tokens;
  private final int blank;
  private final Columns columns;
  private final int threads;
  private final Lazy<Network> network;

  private CtcModel(
      @Nullable Path folder,
      NetworkSettings settings,
      int tokens,
      int blank,
      Columns columns,
      int threads) {
    this.folder = folder;
    this.settings = settings;
    this.tokens = tokens;
    this.blank = blank;
    this.columns = columns;
    this.threads = threads;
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
        folder, NetworkSettings.read(folder), tokens, blank, Columns.NONE, processors);
  }

  /** A model for stored scores alone, whose frames are {@code frameShift} seconds apart. */
  public static CtcModel withoutNetwork(int tokens, int blank, double frameShift) {
    return new CtcModel(null, NetworkSettings.of(frameShift), tokens, blank, Columns.NONE, 1);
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
    return new CtcModel(folder, settings, tokens, blank, columns, threads);
  }

  public CtcModel withColumns(Columns known) {
    return new CtcModel(folder, settings, tokens, blank, known, threads);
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
    checkBlank(columns.arranged(scores, tokens, blank), source);
    return logProbabilities(scores, source);
  }

  private AcousticScores logProbabilities(AcousticScores scores, String source) {
    return columns.arranged(new LogProbabilities(scores, source), tokens, blank);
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
    return scores.rows() >= LEAST_EVIDENCE
        && blankWins(scores.transposed()) > 3 * blankWins(scores) + scores.rows() / 10;
  }

  private int blankWins(Matrix scores) {
    return wins(columns.arranged(new StoredScores(scores), tokens, blank))[blank];
  }

  /**
   * No text wins a third of the frames and more than the blank. A separator can fill a pause, and a
   * letter a short clip, so those are doubted only if the blank wins next to nothing.
   */
  private void checkBlank(AcousticScores scores, String source) {
    if (scores.frames() < LEAST_EVIDENCE) {
      return;
    }
    int[] wins = wins(scores);
    int seen = Math.min(scores.frames(), MOST_EVIDENCE);
    for (int token = 0; token < tokens; token++) {
      boolean plain = wins[token] >= LEAST_EVIDENCE && !columns.isSeparator(token);
      if (3 * wins[token] >= seen && (plain ? 1 : 10) * wins[blank] < wins[token]) {
        throw new QuerentException(
            source,
            "column "
                + token
                + " looks like the blank: it wins "
                + wins[token]
                + " of "
                + seen
                + " frames, and the model's blank, column "
                + blank
                + ", wins "
                + wins[blank]
                + "; check the blank index and the order of the tokens");
      }
    }
  }

  /**
   * How many of some evenly spread frames each token wins. The blank takes a tie, as in padding.
   */
  private int[] wins(AcousticScores scores) {
    int[] wins = new int[tokens];
    float[] row = new float[tokens];
    int seen = Math.min(scores.frames(), MOST_EVIDENCE);
    for (int i = 0; i < seen; i++) {
      scores.logLikelihoods((int) ((long) i * scores.frames() / seen), row);
      int best = blank;
      for (int token = 0; token < tokens; token++) {
        best = row[token] > row[best] ? token : best;
      }
      wins[best]++;
    }
    return wins;
  }
}
