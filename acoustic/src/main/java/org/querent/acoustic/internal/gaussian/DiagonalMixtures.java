package org.querent.acoustic.internal.gaussian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.querent.acoustic.AcousticScores;
import org.querent.io.internal.kaldi.Matrix;

/**
 * Mixtures that each have Gaussians of their own, summed in full.
 *
 * <p>The pdfs are ranked by their number of Gaussians, most first, and layer {@code k} holds the
 * k-th Gaussian of each pdf that has one. A layer is thus indexed by rank from 0, and the maximum
 * and sum over each mixture become element-wise operations on layers, which vectorize.
 */
public final class DiagonalMixtures implements Mixtures {
  private final int[] pdfOfRank;

  /** Where each layer starts among all Gaussians, and where the last ends. */
  private final int[] layers;

  private final GaussianBank[] banks;

  /** From the Gaussians of each pdf, at least one each, over some columns of the features. */
  public DiagonalMixtures(List<Gaussian[]> pdfs, int[] columns) {
    long[] order = new long[pdfs.size()];
    Arrays.setAll(order, pdf -> ((long) -pdfs.get(pdf).length << Integer.SIZE) | pdf);
    Arrays.sort(order);
    pdfOfRank = new int[order.length];
    Arrays.setAll(pdfOfRank, rank -> (int) order[rank]);

    List<Gaussian> all = new ArrayList<>();
    layers = new int[pdfs.get(pdfOfRank[0]).length + 1];
    for (int layer = 0; layer < layers.length - 1; layer++) {
      for (int rank = 0; rank < order.length && layer < pdfs.get(pdfOfRank[rank]).length; rank++) {
        all.add(pdfs.get(pdfOfRank[rank])[layer]);
      }
      layers[layer + 1] = all.size();
    }

    int size = GaussianBank.PREFERRED_SIZE;
    banks = new GaussianBank[(all.size() + size - 1) / size];
    for (int i = 0; i < banks.length; i++) {
      List<Gaussian> part = all.subList(i * size, Math.min((i + 1) * size, all.size()));
      banks[i] = new GaussianBank(part.toArray(new Gaussian[0]), columns);
    }
  }

  @Override
  public int pdfCount() {
    return pdfOfRank.length;
  }

  @Override
  public AcousticScores scores(Matrix features) {
    return new Scores(features);
  }

  private final class Scores extends BlockScores {
    private final int total = layers[layers.length - 1];
    private final float[][] fromBank = new float[GaussianBank.BLOCK][GaussianBank.PREFERRED_SIZE];
    private final float[][] densities = new float[GaussianBank.BLOCK][total];
    private final float[] terms = new float[total];
    private final float[] peakOfTerm = new float[total];
    private final float[] peaks = new float[pdfCount()];
    private final float[] sums = new float[pdfCount()];
    private final float[] layer = new float[pdfCount()];

    Scores(Matrix features) {
      super(features, pdfCount());
    }

    @Override
    void computeDensities(float[][] frames, int count) {
      int at = 0;
      for (GaussianBank bank : banks) {
        bank.score(frames, count, fromBank);
        for (int f = 0; f < count; f++) {
          System.arraycopy(fromBank[f], 0, densities[f], at, bank.size());
        }
        at += bank.size();
      }
    }

    @Override
    void mix(int index, float[] out) {
      System.arraycopy(densities[index], 0, terms, 0, total);
      System.arraycopy(terms, 0, peaks, 0, peaks.length);
      for (int k = 1; k < layers.length - 1; k++) {
        FastMath.raise(peaks, layer, takeLayer(k));
      }
      for (int k = 0; k < layers.length - 1; k++) {
        System.arraycopy(peaks, 0, peakOfTerm, layers[k], layers[k + 1] - layers[k]);
      }
      FastMath.expBelow(terms, peakOfTerm);
      System.arraycopy(terms, 0, sums, 0, sums.length);
      for (int k = 1; k < layers.length - 1; k++) {
        add(sums, layer, takeLayer(k));
      }
      for (int rank = 0; rank < sums.length; rank++) {
        out[pdfOfRank[rank]] = peaks[rank] + FastMath.log(sums[rank]);
      }
    }

    /** Copies a layer to index 0, since a loop with an offset would not vectorize. */
    private int takeLayer(int k) {
      int length = layers[k + 1] - layers[k];
      System.arraycopy(terms, layers[k], layer, 0, length);
      return length;
    }
  }

  private static void add(float[] sums, float[] values, int length) {
    for (int i = 0; i < length; i++) {
      sums[i] += values[i];
    }
  }
}
