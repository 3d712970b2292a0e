package org.querent.acoustic.internal.gaussian;

import java.util.Arrays;
import org.querent.acoustic.AcousticScores;
import org.querent.io.internal.kaldi.Matrix;

/**
 * Mixtures that draw their Gaussians from shared codebooks, and differ in their weights. A feature
 * vector is split into streams, whose likelihoods multiply. Every Gaussian is evaluated, and the
 * best four of each codebook and stream are mixed.
 */
public final class TiedMixtures implements Mixtures {
  /** The most streams whose product cannot underflow. */
  public static final int MAX_STREAMS = 5;

  /** The size of a codebook must be a multiple of this. */
  public static final int CODEBOOK_UNIT = 16;

  private static final int TOP = TopFour.SIZE;
  private static final double MIN_WEIGHT = 1e-7;

  private final int streams;
  private final int codebooks;
  private final int groups;
  private final int pdfCount;
  private final int codebooksPerBatch;

  /** By stream and batch of codebooks: four banks, which take the densities in turn. */
  private final GaussianBank[][][] banks;

  private final int[][] pdfsOfCodebook;

  /** By stream, codebook and density: the weight in each pdf of the codebook. */
  private final float[][][][] weights;

  /** The mixture weights, as one-byte codes. */
  public interface Weights {
    /** The natural log of the weight that code 1 stands for; code {@code n} is n times this. */
    double logStep();

    /** The codes of one density in one stream, by pdf. */
    void read(int stream, int density, byte[] out);
  }

  /**
   * Lays a model out for scoring.
   *
   * @param columns the feature columns of each stream
   * @param gaussians by stream, codebook and density
   */
  public TiedMixtures(
      int[][] columns, Gaussian[][][] gaussians, int[] codebookOfPdf, Weights codes) {
    streams = columns.length;
    codebooks = gaussians[0].length;
    groups = gaussians[0][0].length / TOP;
    pdfCount = codebookOfPdf.length;
    int batches = (codebooks * groups - 1) / GaussianBank.PREFERRED_SIZE + 1;
    codebooksPerBatch = (codebooks - 1) / batches + 1;
    banks = new GaussianBank[streams][(codebooks - 1) / codebooksPerBatch + 1][];
    pdfsOfCodebook = group(codebookOfPdf, codebooks);
    weights = new float[streams][][][];
    for (int stream = 0; stream < streams; stream++) {
      for (int batch = 0; batch < banks[stream].length; batch++) {
        banks[stream][batch] = deal(gaussians[stream], batch, columns[stream]);
      }
      weights[stream] = expand(codes, stream);
    }
  }

  private static int[][] group(int[] codebookOfPdf, int codebooks) {
    int[] counts = new int[codebooks];
    for (int book : codebookOfPdf) {
      counts[book]++;
    }
    int[][] pdfs = new int[codebooks][];
    for (int book = 0; book < codebooks; book++) {
      pdfs[book] = new int[counts[book]];
    }
    for (int pdf = codebookOfPdf.length - 1; pdf >= 0; pdf--) {
      pdfs[codebookOfPdf[pdf]][--counts[codebookOfPdf[pdf]]] = pdf;
    }
    return pdfs;
  }

  private GaussianBank[] deal(Gaussian[][] byCodebook, int batch, int[] columns) {
    GaussianBank[] four = new GaussianBank[TOP];
    Gaussian[] part = new Gaussian[batchSize(batch) * groups];
    for (int bank = 0; bank < TOP; bank++) {
      for (int i = 0; i < part.length; i++) {
        part[i] = byCodebook[batch * codebooksPerBatch + i / groups][i % groups * TOP + bank];
      }
      four[bank] = new GaussianBank(part, columns);
    }
    return four;
  }

  private int batchSize(int batch) {
    return Math.min(codebooksPerBatch, codebooks - batch * codebooksPerBatch);
  }

  private float[][][] expand(Weights codes, int stream) {
    float[] weightOfCode = new float[1 << Byte.SIZE];
    for (int code = 0; code < weightOfCode.length; code++) {
      weightOfCode[code] = (float) Math.max(Math.exp(code * codes.logStep()), MIN_WEIGHT);
    }
    float[][][] all = new float[codebooks][groups * TOP][];
    byte[] row = new byte[pdfCount];
    for (int density = 0; density < groups * TOP; density++) {
      codes.read(stream, density, row);
      for (int book = 0; book < codebooks; book++) {
        all[book][density] = gather(row, pdfsOfCodebook[book], weightOfCode);
      }
    }
    return all;
  }

  private static float[] gather(byte[] codes, int[] pdfs, float[] weightOfCode) {
    float[] row = new float[pdfs.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = weightOfCode[codes[pdfs[i]] & 0xff];
    }
    return row;
  }

  @Override
  public int pdfCount() {
    return pdfCount;
  }

  @Override
  public AcousticScores scores(Matrix features) {
    return new Scores(features);
  }

  private final class Scores extends BlockScores {
    private final float[][][] byBank =
        new float[TOP][GaussianBank.BLOCK][codebooksPerBatch * groups];
    private final float[][] ofFrame = new float[TOP][];
    private final TopFour topFour = new TopFour(groups, codebooksPerBatch);

    /** By frame, then by slot (stream and codebook) and rank: the best densities and their logs. */
    private final int[][] best = new int[GaussianBank.BLOCK][streams * codebooks * TOP];

    private final float[][] logs = new float[GaussianBank.BLOCK][best[0].length];
    private final float[] peaks = new float[best[0].length];
    private final float[] shares = new float[best[0].length];
    private final float[] products = new float[pdfCount];

    Scores(Matrix features) {
      super(features, pdfCount);
    }

    @Override
    void computeDensities(float[][] frames, int count) {
      for (int stream = 0; stream < streams; stream++) {
        for (int batch = 0; batch < banks[stream].length; batch++) {
          for (int bank = 0; bank < TOP; bank++) {
            banks[stream][batch][bank].score(frames, count, byBank[bank]);
          }
          for (int f = 0; f < count; f++) {
            select(f, stream * codebooks + batch * codebooksPerBatch, batchSize(batch));
          }
        }
      }
    }

    private void select(int f, int firstSlot, int slots) {
      for (int bank = 0; bank < TOP; bank++) {
        ofFrame[bank] = byBank[bank][f];
      }
      topFour.load(ofFrame);
      for (int i = 0; i < slots; i++) {
        topFour.select(i, best[f], logs[f], (firstSlot + i) * TOP);
      }
    }

    @Override
    void mix(int index, float[] out) {
      System.arraycopy(logs[index], 0, shares, 0, shares.length);
      for (int at = 0; at < shares.length; at += TOP) {
        // The ranking drops a few bits, so the first need not be quite the highest.
        float peak =
            Math.max(
                Math.max(shares[at], shares[at + 1]), Math.max(shares[at + 2], shares[at + 3]));
        Arrays.fill(peaks, at, at + TOP, peak);
      }
      FastMath.expBelow(shares, peaks);
      for (int book = 0; book < codebooks; book++) {
        int[] pdfs = pdfsOfCodebook[book];
        Arrays.fill(products, 0, pdfs.length, 1);
        float peak = 0;
        for (int stream = 0; stream < streams; stream++) {
          int at = (stream * codebooks + book) * TOP;
          multiply(weights[stream][book], best[index], at);
          peak += peaks[at];
        }
        scatter(pdfs, peak, out);
      }
    }

    /** Multiplies in one stream's mixtures, relative to its best density. */
    private void multiply(float[][] rows, int[] ids, int at) {
      float[] product = products;
      float[] first = rows[ids[at]];
      float[] second = rows[ids[at + 1]];
      float[] third = rows[ids[at + 2]];
      float[] fourth = rows[ids[at + 3]];
      float a = shares[at];
      float b = shares[at + 1];
      float c = shares[at + 2];
      float d = shares[at + 3];
      for (int i = 0; i < first.length; i++) {
        product[i] *= (a * first[i] + b * second[i]) + (c * third[i] + d * fourth[i]);
      }
    }

    private void scatter(int[] pdfs, float peak, float[] out) {
      for (int i = 0; i < pdfs.length; i++) {
        out[pdfs[i]] = peak + FastMath.roughLog(products[i]);
      }
    }
  }
}
