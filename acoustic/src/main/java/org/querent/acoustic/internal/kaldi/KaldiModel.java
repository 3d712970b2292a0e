package org.querent.acoustic.internal.kaldi;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.Lazy;
import org.querent.acoustic.internal.SilenceScores;
import org.querent.acoustic.internal.Transitions;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.features.FrameAnalysis;
import org.querent.acoustic.internal.features.Moments;
import org.querent.acoustic.internal.gaussian.Mixtures;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;
import org.querent.io.internal.kaldi.KaldiInput;

/**
 * A Kaldi final.mdl with the settings beside it. Each part but the transitions is read on first
 * use, so that stored scores need no GMMs, and final features no feature settings.
 */
public final class KaldiModel implements AcousticModel {
  private static final double USUAL_FRAME_SHIFT = 0.01;

  /** Where conf lies from the model's folder: in it, or at the top of a recipe's exp/NAME. */
  private static final List<String> CONFIGURATION_FOLDERS = List.of("conf", ".", "../../conf");

  private final Path file;
  private final Path folder;
  private final Transitions transitions;
  private final Lazy<Gmms> gmms;
  private final Lazy<Gmms> unadaptedGmms;
  private final Lazy<FeaturePipeline> pipeline;
  private final Lazy<KaldiFrontEnd> frontEnd = new Lazy<>(this::readFrontEnd);
  private final int pdfCount;
  private final double frameShift;

  private record Gmms(int dimension, Mixtures mixtures) {}

  private KaldiModel(Path file) {
    this.file = file;
    folder = file.resolveSibling("");
    transitions = TransitionModel.read(file);
    pdfCount = transitions.pdfCount();
    gmms = new Lazy<>(() -> readGmms(file));
    // A speaker-adapted system keeps a second model, for features that have had no fMLLR.
    Path unadapted = folder.resolve("final.alimdl");
    unadaptedGmms = Files.exists(unadapted) ? new Lazy<>(() -> readGmms(unadapted)) : gmms;
    pipeline = new Lazy<>(() -> new FeaturePipeline(folder));
    frameShift = featureShift() * firstInteger("frame_subsampling_factor", 1);
  }

  /** Loads any model file; one that holds no GMMs serves for stored scores only. */
  public static KaldiModel load(Path modelFile) {
    return new KaldiModel(modelFile);
  }

  public Transitions transitions() {
    return transitions;
  }

  private Gmms readGmms(Path from) {
    try (KaldiInput in = KaldiInput.open(from)) {
      TransitionModel.read(in);
      if (in.skipSpace() < 0 || !in.readToken().equals("<DIMENSION>")) {
        throw new QuerentException(
            from, "this model has no GMMs; compute its scores with Kaldi and decode with --scores");
      }
      int dimension = in.readCount("dimensions", Character.MAX_VALUE);
      return new Gmms(dimension, GmmReader.read(in, dimension, pdfCount));
    }
  }

  /** The mfcc.conf or fbank.conf, if there is one. */
  public @Nullable Path configuration() {
    for (String place : CONFIGURATION_FOLDERS) {
      for (String name : List.of("mfcc.conf", "fbank.conf")) {
        Path candidate = folder.resolve(place).resolve(name);
        if (Files.exists(candidate)) {
          return candidate;
        }
      }
    }
    return null;
  }

  private KaldiFrontEnd readFrontEnd() {
    Path found = configuration();
    if (found == null) {
      throw new QuerentException(
          file, "to decode audio, put conf/mfcc.conf or conf/fbank.conf beside it");
    }
    return found.endsWith("mfcc.conf")
        ? KaldiFrontEnd.mfcc(found)
        : KaldiFrontEnd.filterBank(found);
  }

  private double featureShift() {
    Path found = configuration();
    return found == null ? USUAL_FRAME_SHIFT : KaldiFrontEnd.frameShift(found);
  }

  /** The number that starts a file such as {@code 3} or {@code 1:2:3}. */
  private int firstInteger(String name, int otherwise) {
    if (!Files.exists(folder.resolve(name))) {
      return otherwise;
    }
    try (LineReader lines = LineReader.open(folder.resolve(name))) {
      List<String> fields = lines.readFields();
      String first = fields == null ? "" : fields.get(0).split(":", 2)[0];
      if (!first.matches("[1-9][0-9]{0,8}")) {
        throw lines.error("expected a positive integer");
      }
      return Integer.parseInt(first);
    }
  }

  /** By convention the first phone is silence. */
  @Override
  public int[] silencePdfs() {
    int phone = firstInteger("phones/optional_silence.int", firstInteger("phones/silence.csl", 1));
    BitSet pdfs = new BitSet();
    for (int id = 1; id < transitions.size(); id++) {
      if (transitions.phone()[id] == phone) {
        pdfs.set(transitions.pdf()[id]);
      }
    }
    return pdfs.stream().toArray();
  }

  @Override
  public int pdfCount() {
    return pdfCount;
  }

  @Override
  public double frameShift() {
    return frameShift;
  }

  @Override
  public int sampleRate() {
    // That a model has no GMMs explains more than that it has no feature settings.
    unadaptedGmms.get();
    return frontEnd.get().rate();
  }

  @Override
  public boolean normalizesBySpeaker(Features features) {
    return !isFinal(features) && pipeline.get().normalizes();
  }

  private boolean isFinal(Features features) {
    return features.rows().length == 0
        || (features.stored() && features.width() == unadaptedGmms.get().dimension());
  }

  @Override
  public Features features(SampleStream audio) {
    return checkedFrontEnd().features(audio);
  }

  @Override
  public FrameAnalysis analysis(SampleStream audio) {
    return checkedFrontEnd().analysis(audio, pipeline.get().reach());
  }

  private KaldiFrontEnd checkedFrontEnd() {
    int wanted = pipeline.get().rawWidth(unadaptedGmms.get().dimension());
    if (frontEnd.get().width() != wanted) {
      throw new QuerentException(
          String.valueOf(configuration()),
          "its "
              + frontEnd.get().width()
              + " features, with their deltas or final.mat, do not give the "
              + unadaptedGmms.get().dimension()
              + " of the model; pitch features are not supported");
    }
    return frontEnd.get();
  }

  @Override
  public AcousticScores scores(Features features, @Nullable Moments speaker) {
    Gmms model = unadaptedGmms.get();
    if (isFinal(features)) {
      return gmms.get().mixtures().scores(features.matrix());
    }
    int rawWidth = pipeline.get().rawWidth(model.dimension());
    if (features.width() != rawWidth) {
      throw features.wrongWidth(rawWidth, model.dimension());
    }
    AcousticScores scores = model.mixtures().scores(pipeline.get().apply(features, speaker));
    return features.silent().isEmpty()
        ? scores
        : SilenceScores.over(scores, features.silent(), silencePdfs());
  }
}
