package org.querent.acoustic.internal.sphinx;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.SilenceScores;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.features.FrameAnalysis;
import org.querent.acoustic.internal.features.LinearMap;
import org.querent.acoustic.internal.features.Moments;
import org.querent.acoustic.internal.features.Settings;
import org.querent.acoustic.internal.features.TimeFilters;
import org.querent.acoustic.internal.gaussian.DiagonalMixtures;
import org.querent.acoustic.internal.gaussian.Gaussian;
import org.querent.acoustic.internal.gaussian.Mixtures;
import org.querent.acoustic.internal.gaussian.TiedMixtures;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.Cache;
import org.querent.io.internal.kaldi.Matrix;

/** A Sphinx acoustic model: phonetically tied, semi-continuous or continuous. Pdfs are senones. */
public final class SphinxModel implements AcousticModel {
  /** The cepstrum, its change over four frames, and the change of that over two. */
  private static final TimeFilters DELTAS =
      new TimeFilters(
          3,
          new float[][] {{0, 0, 0, 1, 0, 0, 0}, {0, -1, 0, 0, 0, 1, 0}, {1, 0, -1, 0, -1, 0, 1}});

  private final SphinxFrontEnd frontEnd;
  private final boolean subtractMean;
  private final boolean divideByDeviation;
  private final @Nullable LinearMap transform;
  private final int finalWidth;
  private final Mixtures mixtures;
  private final int[] silence;

  private SphinxModel(Path folder, Cache cache, Progress progress) {
    Settings settings = Settings.sphinx(folder.resolve("feat.params"));
    frontEnd = new SphinxFrontEnd(settings);
    settings.choice("feat", "1s_c_d_dd");
    settings.choice("agc", "none");
    // The whole utterance is at hand, and its mean is what a running mean estimates.
    subtractMean =
        !settings.choice("cmn", "live", "batch", "current", "prior", "none").equals("none");
    divideByDeviation = settings.flag("varnorm", false);
    settings.ignore("cmninit", "model", "agcthresh", "ldadim");

    Codebooks codebooks = Codebooks.read(folder);
    int rawWidth = DELTAS.taps().length * frontEnd.width();
    Path transformFile = folder.resolve("feature_transform");
    transform =
        Files.exists(transformFile)
            ? readTransform(transformFile, codebooks.widths()[0], rawWidth)
            : null;
    finalWidth = transform == null ? rawWidth : transform.outputs();
    int[][] streams = streams(settings, codebooks.widths(), finalWidth);
    settings.rejectOthers();

    Senones senones = Senones.load(folder, cache, progress);
    mixtures = mixtures(folder, streams, codebooks.gaussians(), senones);
    silence = senones.silenceSenones();
  }

  /** Loads a model folder, such as {@link Bundled#acousticModel}. */
  public static SphinxModel load(Path folder, Cache cache, Progress progress) {
    return new SphinxModel(folder, cache, progress);
  }

  /** Whether a folder holds a Sphinx model. */
  public static boolean isIn(Path folder) {
    return Files.exists(folder.resolve("mdef"));
  }

  /** An LDA, of which the model may use only the first rows. */
  private static LinearMap readTransform(Path file, int outputs, int inputs) {
    return BinaryFile.parseArray(
        file,
        in -> {
          int count = in.getInt();
          int rows = in.getInt();
          int columns = in.getInt();
          float[] values = BinaryFile.floats(file, in, count, rows, columns);
          if (rows < outputs || columns != inputs) {
            throw new QuerentException(
                file, "it does not map " + inputs + " features to " + outputs);
          }
          return new LinearMap(outputs, inputs, (row, column) -> values[row * inputs + column]);
        });
  }

  /** The columns of each stream, from a list such as {@code 0-12/13-25/26-38}. */
  private static int[][] streams(Settings settings, int[] widths, int finalWidth) {
    String[] parts = settings.text("svspec", "0-" + (finalWidth - 1)).split("/");
    int[][] streams = new int[parts.length][];
    for (int stream = 0; stream < parts.length; stream++) {
      List<Integer> columns = new ArrayList<>();
      for (String range : parts[stream].split(",")) {
        if (!range.matches("[0-9]{1,4}(-[0-9]{1,4})?")) {
          throw settings.error("svspec", "is not a list of columns");
        }
        String[] ends = range.split("-");
        int last = Math.min(Integer.parseInt(ends[ends.length - 1]), finalWidth - 1);
        for (int column = Integer.parseInt(ends[0]); column <= last; column++) {
          columns.add(column);
        }
      }
      if (parts.length != widths.length || columns.size() != widths[stream]) {
        throw settings.error(
            "svspec", "does not give the model's streams, " + Arrays.toString(widths));
      }
      streams[stream] = new int[columns.size()];
      Arrays.setAll(streams[stream], columns::get);
    }
    if (parts.length == 0) {
      throw settings.error("svspec", "is not a list of columns");
    }
    return streams;
  }

  /** The number of codebooks tells the kind: one in all, one for each senone, or for each phone. */
  private static Mixtures mixtures(
      Path folder, int[][] streams, Gaussian[][][] gaussians, Senones senones) {
    int codebooks = gaussians[0].length;
    int count = senones.basePhones.length;
    if (senones.streams != streams.length || senones.densities != gaussians[0][0].length) {
      throw new QuerentException(folder, "the mixture weights do not fit the means");
    }
    if (codebooks == count && streams.length == 1) {
      return continuous(gaussians[0], streams[0], senones);
    }
    int[] codebookOfSenone = new int[count];
    for (int senone = 0; senone < count && codebooks > 1; senone++) {
      codebookOfSenone[senone] = codebooks == count ? senone : senones.basePhones[senone];
      if (codebookOfSenone[senone] >= codebooks) {
        throw new QuerentException(folder, "the means have fewer codebooks than mdef has phones");
      }
    }
    if (senones.densities % TiedMixtures.CODEBOOK_UNIT != 0) {
      throw new QuerentException(
          folder,
          "the size of a tied codebook must be a multiple of " + TiedMixtures.CODEBOOK_UNIT);
    }
    return new TiedMixtures(streams, gaussians, codebookOfSenone, senones);
  }

  private static Mixtures continuous(Gaussian[][] bySenone, int[] columns, Senones senones) {
    byte[] codes = new byte[bySenone.length];
    for (int density = 0; density < senones.densities; density++) {
      senones.read(0, density, codes);
      for (int senone = 0; senone < codes.length; senone++) {
        Gaussian plain = bySenone[senone][density];
        double logWeight = (codes[senone] & 0xff) * senones.logStep();
        bySenone[senone][density] =
            new Gaussian(plain.means(), plain.variances(), plain.offset(), logWeight);
      }
    }
    return new DiagonalMixtures(Arrays.asList(bySenone), columns);
  }

  @Override
  public int pdfCount() {
    return mixtures.pdfCount();
  }

  @Override
  public double frameShift() {
    return frontEnd.frameShift();
  }

  @Override
  public int[] silencePdfs() {
    return silence.clone();
  }

  @Override
  public int sampleRate() {
    return frontEnd.rate();
  }

  @Override
  public boolean normalizesBySpeaker(Features features) {
    return false;
  }

  @Override
  public Features features(SampleStream audio) {
    return frontEnd.features(audio);
  }

  @Override
  public FrameAnalysis analysis(SampleStream audio) {
    return frontEnd.analysis(audio, DELTAS.before());
  }

  @Override
  public AcousticScores scores(Features features, @Nullable Moments speaker) {
    return SilenceScores.over(
        mixtures.scores(finish(features, speaker)), features.silent(), silence);
  }

  /** The features as the Gaussians see them. */
  Matrix finish(Features features, @Nullable Moments speaker) {
    if ((features.stored() && features.width() == finalWidth) || features.rows().length == 0) {
      return features.matrix();
    }
    if (features.width() != frontEnd.width()) {
      throw features.wrongWidth(frontEnd.width(), finalWidth);
    }
    Matrix cepstra = features.matrix();
    if (subtractMean) {
      Moments moments = speaker == null ? new Moments(features) : speaker;
      cepstra = moments.normalize(features, divideByDeviation);
    }
    Matrix dynamic = DELTAS.apply(cepstra);
    return transform == null ? dynamic : transform.apply(dynamic);
  }
}
