package org.querent.acoustic.internal.gaussian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.querent.acoustic.AcousticScores;
import org.querent.io.internal.kaldi.Matrix;

/**
 * Mixtures that draw their Gaussians from shared codebooks, and differ in their weights. A feature
 * vector is split into streams, whose likelihoods multiply. Every Gaussian is evaluated, and the
 * best few of each codebook and stream are mixed.
 */
public final class TiedMixtures implements Mixtures {
  /** The Gaussians that are mixed, and the fewest that a codebook may have. */
  public static final int TOP = Integer.getInteger("top", 4);

  static final float FLOOR = Integer.getInteger("floor", 100000) * 0.1f;

  /** The most streams whose product cannot underflow. */
  public static final int MAX_STREAMS = 5;

  private final int[][] streams;
  private final int codebooks;
  private final int densities;
  private final int pdfCount;
  private final int codebooksPerBank;

  /** By stream; each bank holds whole codebooks. */
  private final GaussianBank[][] banks;

  private final int[][] pdfsOfCodebook;

  /** By stream and codebook: for each density, a weight code for each pdf of the codebook. */
  private final byte[][][] codes;

  private final float[] weightOfCode = new float[256];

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
   * @param streams the feature columns of each stream
   * @param gaussians by stream, codebook and density
   */
  public TiedMixtures(
      int[][] streams, Gaussian[][][] gaussians, int[] codebookOfPdf, Weights weights) {
    this.streams = streams;
    codebooks = gaussians[0].length;
    densities = gaussians[0][0].length;
    pdfCount = codebookOfPdf.length;
    int bankCount = (codebooks * densities - 1) / GaussianBank.PREFERRED_SIZE + 1;
    codebooksPerBank = (codebooks - 1) / bankCount + 1;
    banks = new GaussianBank[streams.length][(codebooks - 1) / codebooksPerBank + 1];
    pdfsOfCodebook = group(codebookOfPdf, codebooks);
    codes = new byte[streams.length][][];
    for (int stream = 0; stream < streams.length; stream++) {
      for (int bank = 0; bank < banks[stream].length; bank++) {
        List<Gaussian> part = new ArrayList<>();
        for (int book = bank * codebooksPerBank; book < bankEnd(bank); book++) {
          part.addAll(Arrays.asList(gaussians[stream][book]));
        }
        banks[stream][bank] = new GaussianBank(part.toArray(new Gaussian[0]), streams[stream]);
      }
      codes[stream] = codesByCodebook(weights, stream);
    }
    for (int code = 0; code < weightOfCode.length; code++) {
      weightOfCode[code] = (float) Math.max(Math.exp(code * weights.logStep()), 1e-7);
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

  private byte[][] codesByCodebook(Weights weights, int stream) {
    byte[][] all = new byte[codebooks][];
    for (int book = 0; book < codebooks; book++) {
      all[book] = new byte[densities * pdfsOfCodebook[book].length];
    }
    byte[] row = new byte[pdfCount];
    for (int density = 0; density < densities; density++) {
      weights.read(stream, density, row);
      for (int book = 0; book < codebooks; book++) {
        gather(row, pdfsOfCodebook[book], all[book], density * pdfsOfCodebook[book].length);
      }
    }
    return all;
  }

  private static void gather(byte[] row, int[] pdfs, byte[] out, int at) {
    for (int i = 0; i < pdfs.length; i++) {
      out[at + i] = row[pdfs[i]];
    }
  }

  private int bankEnd(int bank) {
    return Math.min((bank + 1) * codebooksPerBank, codebooks);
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
    private final float[][] fromBank = new float[GaussianBank.BLOCK][codebooksPerBank * densities];

    /** By frame, then stream, codebook and rank: the best densities and their log values. */
    private final int[][] best = new int[GaussianBank.BLOCK][streams.length * codebooks * TOP];

    private final float[][] values = new float[GaussianBank.BLOCK][best[0].length];
    private final float[] products = new float[pdfCount];
    private final float[] sums = new float[pdfCount];
    private final float[] floors = new float[streams.length];

    Scores(Matrix features) {
      super(features, pdfCount);
      for (int[] frame : best) {
        Arrays.setAll(frame, i -> i % TOP);
      }
    }

    @Override
    void computeDensities(float[][] frames, int count) {
      for (int stream = 0; stream < streams.length; stream++) {
        for (int bank = 0; bank < banks[stream].length; bank++) {
          banks[stream][bank].score(frames, count, fromBank);
          for (int f = 0; f < count; f++) {
            int first = bank * codebooksPerBank;
            for (int book = first; book < bankEnd(bank); book++) {
              select(f, (book - first) * densities, (stream * codebooks + book) * TOP);
            }
          }
        }
      }
    }

    /** The previous frame's best are mostly good still, and the worst of them bars most others. */
    private void select(int f, int from, int slot) {
      float[] all = fromBank[f];
      int[] previous = best[(f + best.length - 1) % best.length];
      int[] ids = best[f];
      float[] top = values[f];
      float bar = Float.POSITIVE_INFINITY;
      for (int rank = slot; rank < slot + TOP; rank++) {
        bar = Math.min(bar, all[from + previous[rank]]);
      }
      bar = Math.nextDown(bar);
      Arrays.fill(top, slot, slot + TOP, bar);
      for (int density = 0; density < densities; density++) {
        float value = all[from + density];
        if (value > bar) {
          int rank = slot + TOP - 1;
          for (; rank > slot && value > top[rank - 1]; rank--) {
            top[rank] = top[rank - 1];
            ids[rank] = ids[rank - 1];
          }
          top[rank] = value;
          ids[rank] = density;
          bar = top[slot + TOP - 1];
        }
      }
    }

    @Override
    void mix(int index, float[] out) {
      float[] top = values[index];
      for (int stream = 0; stream < streams.length; stream++) {
        float peak = Float.NEGATIVE_INFINITY;
        for (int book = 0; book < codebooks; book++)
          peak = Math.max(peak, top[(stream * codebooks + book) * TOP]);
        for (int i = stream * codebooks * TOP; i < (stream + 1) * codebooks * TOP; i++)
          top[i] = Math.max(top[i], peak - FLOOR);
      }
      for (int book = 0; book < codebooks; book++) {
        int[] pdfs = pdfsOfCodebook[book];
        Arrays.fill(products, 0, pdfs.length, 1);
        float peak = 0;
        for (int stream = 0; stream < streams.length; stream++) {
          int slot = (stream * codebooks + book) * TOP;
          if (TOP == 4) multiply(codes[stream][book], pdfs.length, best[index], top, slot);
          else {
            Arrays.fill(sums, 0, pdfs.length, 0);
            for (int k = 0; k < TOP; k++) {
              float e = (float) Math.exp(top[slot + k] - top[slot]);
              int r = best[index][slot + k] * pdfs.length;
              byte[] c = codes[stream][book];
              for (int i = 0; i < pdfs.length; i++) sums[i] += e * weightOfCode[c[r + i] & 255];
            }
            for (int i = 0; i < pdfs.length; i++) products[i] *= sums[i];
          }
          peak += top[slot];
        }
        for (int i = 0; i < pdfs.length; i++) {
          out[pdfs[i]] = peak + FastMath.log(products[i]);
        }
      }
    }

    /** Multiplies in one stream's mixtures, relative to its best density. */
    private void multiply(byte[] code, int count, int[] ids, float[] top, int slot) {
      float[] weight = weightOfCode;
      int row0 = ids[slot] * count;
      int row1 = ids[slot + 1] * count;
      int row2 = ids[slot + 2] * count;
      int row3 = ids[slot + 3] * count;
      float second = (float) Math.exp(top[slot + 1] - top[slot]);
      float third = (float) Math.exp(top[slot + 2] - top[slot]);
      float fourth = (float) Math.exp(top[slot + 3] - top[slot]);
      for (int i = 0; i < count; i++) {
        products[i] *=
            (weight[code[row0 + i] & 0xff] + second * weight[code[row1 + i] & 0xff])
                + (third * weight[code[row2 + i] & 0xff] + fourth * weight[code[row3 + i] & 0xff]);
      }
    }
  }
}
