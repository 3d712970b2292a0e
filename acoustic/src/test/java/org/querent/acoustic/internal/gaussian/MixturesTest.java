package org.querent.acoustic.internal.gaussian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.acoustic.Checks.all;
import static org.querent.acoustic.Checks.difference;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.querent.acoustic.AcousticScores;
import org.querent.io.internal.kaldi.Matrix;

class MixturesTest {
  private static float[] numbers(Random random, int count, double min, double max) {
    float[] numbers = new float[count];
    for (int i = 0; i < count; i++) {
      numbers[i] = (float) random.nextDouble(min, max);
    }
    return numbers;
  }

  private static Gaussian[] gaussians(Random random, int count, int width, double minLogWeight) {
    Gaussian[] all = new Gaussian[count];
    Arrays.setAll(
        all,
        i ->
            new Gaussian(
                numbers(random, width, -2, 2),
                numbers(random, width, 0.3, 3),
                0,
                minLogWeight * random.nextDouble()));
    return all;
  }

  private static float[][] frames(Random random, int width) {
    float[][] frames = new float[1 + random.nextInt(20)][];
    Arrays.setAll(frames, i -> numbers(random, width, -3, 3));
    return frames;
  }

  private static double density(Gaussian gaussian, float[] frame, int[] columns) {
    double density = Math.exp(gaussian.logWeight());
    for (int d = 0; d < columns.length; d++) {
      double distance = frame[columns[d]] - gaussian.means()[d];
      double variance = gaussian.variances()[d];
      density *= Math.exp(-distance * distance / 2 / variance) / Math.sqrt(2 * Math.PI * variance);
    }
    return density;
  }

  /** Frames read backwards and again are the same, and reading them allocates nothing. */
  private static void checkAnyOrder(AcousticScores scores, float[][] forwards) {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    float[][] again = new float[scores.frames()][scores.width()];
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int frame = again.length - 1; frame >= 0; frame--) {
      scores.logLikelihoods(frame, again[frame]);
    }
    assertThat(threads.getCurrentThreadAllocatedBytes() - before)
        .isLessThan(16L * again.length + 512);
    assertThat(difference(again, forwards)).isZero();
  }

  @Property(tries = 25, seed = "1")
  void diagonalMixturesAreTheTextbookSum(@ForAll long seed) {
    Random random = new Random(seed);
    int[] columns = IntStream.range(0, 1 + random.nextInt(6)).toArray();
    List<Gaussian[]> pdfs = new ArrayList<>();
    for (int left = 1 + random.nextInt(400); left > 0; left--) {
      pdfs.add(gaussians(random, 1 + random.nextInt(20), columns.length, -8));
    }
    float[][] frames = frames(random, columns.length);
    float[][] wanted = new float[frames.length][pdfs.size()];
    for (int f = 0; f < frames.length; f++) {
      float[] frame = frames[f];
      for (int pdf = 0; pdf < pdfs.size(); pdf++) {
        wanted[f][pdf] =
            (float)
                Math.log(
                    Arrays.stream(pdfs.get(pdf))
                        .mapToDouble(g -> density(g, frame, columns))
                        .sum());
      }
    }
    AcousticScores scores =
        new DiagonalMixtures(pdfs, columns).scores(Matrix.of(frames, columns.length));
    assertThat(difference(all(scores), wanted)).isLessThan(3e-5);
    checkAnyOrder(scores, all(scores));
  }

  @Property(tries = 15, seed = "2")
  void tiedMixturesSumTheBestFour(@ForAll long seed) {
    Random random = new Random(seed);
    int[][] streams = {{4, 0, 2}, {1, 3}};
    int books = 1 + random.nextInt(150);
    int densities = TiedMixtures.CODEBOOK_UNIT * (1 + random.nextInt(4));
    Gaussian[][][] gaussians = new Gaussian[2][books][];
    for (int stream = 0; stream < 2; stream++) {
      int width = streams[stream].length;
      Arrays.setAll(gaussians[stream], book -> gaussians(random, densities, width, 0));
    }
    int[] bookOfPdf = random.ints(40, 0, books).toArray();
    byte[] codes = new byte[2 * densities * bookOfPdf.length];
    random.nextBytes(codes);
    TiedMixtures.Weights weights =
        new TiedMixtures.Weights() {
          @Override
          public double logStep() {
            return -0.03;
          }

          @Override
          public void read(int stream, int density, byte[] out) {
            System.arraycopy(
                codes, (stream * densities + density) * out.length, out, 0, out.length);
          }
        };
    float[][] frames = frames(random, 5);
    AcousticScores scores =
        new TiedMixtures(streams, gaussians, bookOfPdf, weights).scores(Matrix.of(frames, 5));
    float[][] ours = all(scores);
    float[][] wanted = new float[frames.length][bookOfPdf.length];
    for (int f = 0; f < frames.length; f++) {
      for (int pdf = 0; pdf < bookOfPdf.length; pdf++) {
        boolean tie = false;
        for (int stream = 0; stream < 2; stream++) {
          double[] values = new double[densities];
          for (int i = 0; i < densities; i++) {
            values[i] = density(gaussians[stream][bookOfPdf[pdf]][i], frames[f], streams[stream]);
          }
          List<Integer> ranked =
              IntStream.range(0, densities)
                  .boxed()
                  .sorted(Comparator.comparing(i -> -values[i]))
                  .toList();
          double sum = 0;
          for (int i : ranked.subList(0, 4)) {
            sum +=
                values[i]
                    * Math.exp(
                        -0.03 * (codes[(stream * densities + i) * bookOfPdf.length + pdf] & 0xff));
          }
          wanted[f][pdf] += (float) Math.log(sum);
          tie |= values[ranked.get(4)] > 0.9995 * values[ranked.get(3)];
        }
        wanted[f][pdf] = tie ? ours[f][pdf] : wanted[f][pdf];
      }
    }
    assertThat(difference(ours, wanted)).isLessThan(1e-3);
    checkAnyOrder(scores, ours);
  }
}
