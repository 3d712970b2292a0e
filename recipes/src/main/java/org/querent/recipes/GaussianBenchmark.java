package org.querent.recipes;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.Audio;
import org.querent.acoustic.internal.gaussian.DiagonalMixtures;
import org.querent.acoustic.internal.gaussian.Gaussian;
import org.querent.acoustic.internal.sphinx.Bundled;
import org.querent.acoustic.internal.sphinx.SphinxModel;
import org.querent.io.Progress;
import org.querent.io.internal.Cache;
import org.querent.io.internal.kaldi.Matrix;

/**
 * The time to score all pdfs of one frame: as Querent does, with the same code when the compiler
 * may not use SIMD, and with the textbook's scalar loop. Run it from the top of the checkout.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(value = 1, jvmArgs = "-XX:+UseSerialGC")
public class GaussianBenchmark {
  private static final String NO_SIMD = "-XX:-UseSuperWord";

  /** The built-in tied-mixture model on the sample recording. */
  @State(Scope.Thread)
  public static class Tied {
    private AcousticScores scores;
    private float[] out;
    private int frame;

    @Setup
    public void load() {
      Cache cache = Cache.standard();
      SphinxModel model = SphinxModel.load(Bundled.acousticModel(cache), cache, Progress.NONE);
      scores = model.scores(Audio.read(Path.of("samples/window.wav")));
      out = new float[scores.width()];
    }

    float[] next() {
      frame = (frame + 1) % scores.frames();
      scores.logLikelihoods(frame, out);
      return out;
    }
  }

  /** Random mixtures of the size of a Kaldi triphone system: 1200 of 10 Gaussians. */
  @State(Scope.Thread)
  public static class Diagonal {
    private static final int WIDTH = 39;
    private static final int PER_PDF = 10;

    private final Random random = new Random(1);
    private final float[][] frames = new float[256][];
    private final float[] out = new float[1200];
    private final float[] terms = new float[PER_PDF];
    private final float[][] means = new float[out.length * PER_PDF][];
    private final float[][] precisions = new float[means.length][WIDTH];
    private final float[] constants = new float[means.length];
    private AcousticScores scores;
    private int frame;

    @Setup
    public void build() {
      Arrays.setAll(frames, i -> vector(-1, 1));
      List<Gaussian[]> pdfs = new ArrayList<>();
      for (int g = 0; g < means.length; g++) {
        if (g % PER_PDF == 0) {
          pdfs.add(new Gaussian[PER_PDF]);
        }
        means[g] = vector(-1, 1);
        float[] variances = vector(0.5f, 2);
        pdfs.get(g / PER_PDF)[g % PER_PDF] = new Gaussian(means[g], variances, 0, 0);
        for (int d = 0; d < WIDTH; d++) {
          precisions[g][d] = 0.5f / variances[d];
          constants[g] -= (float) Math.log(2 * Math.PI * variances[d]) / 2;
        }
      }
      int[] columns = IntStream.range(0, WIDTH).toArray();
      scores = new DiagonalMixtures(pdfs, columns).scores(Matrix.of(frames, WIDTH));
      float fast = next()[0];
      frame--;
      if (Math.abs(nextByTextbook()[0] - fast) > 1e-3) {
        throw new IllegalStateException("the two loops compute different things");
      }
    }

    private float[] vector(float min, float max) {
      float[] vector = new float[WIDTH];
      for (int d = 0; d < WIDTH; d++) {
        vector[d] = random.nextFloat(min, max);
      }
      return vector;
    }

    float[] next() {
      frame = (frame + 1) % frames.length;
      scores.logLikelihoods(frame, out);
      return out;
    }

    float[] nextByTextbook() {
      frame = (frame + 1) % frames.length;
      float[] x = frames[frame];
      for (int pdf = 0; pdf < out.length; pdf++) {
        float peak = Float.NEGATIVE_INFINITY;
        for (int k = 0; k < PER_PDF; k++) {
          int g = pdf * PER_PDF + k;
          float term = constants[g];
          for (int d = 0; d < WIDTH; d++) {
            float distance = x[d] - means[g][d];
            term -= distance * distance * precisions[g][d];
          }
          terms[k] = term;
          peak = Math.max(peak, term);
        }
        double sum = 0;
        for (float term : terms) {
          sum += Math.exp(term - peak);
        }
        out[pdf] = peak + (float) Math.log(sum);
      }
      return out;
    }
  }

  @Benchmark
  public float[] tied(Tied model) {
    return model.next();
  }

  @Benchmark
  @Fork(value = 1, jvmArgsAppend = NO_SIMD)
  public float[] tiedWithoutSimd(Tied model) {
    return model.next();
  }

  @Benchmark
  public float[] diagonal(Diagonal model) {
    return model.next();
  }

  @Benchmark
  @Fork(value = 1, jvmArgsAppend = NO_SIMD)
  public float[] diagonalWithoutSimd(Diagonal model) {
    return model.next();
  }

  @Benchmark
  public float[] diagonalTextbook(Diagonal model) {
    return model.nextByTextbook();
  }
}
