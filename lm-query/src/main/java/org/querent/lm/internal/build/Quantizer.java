package org.querent.lm.internal.build;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;

/**
 * Chooses a few values to stand for many, with a small squared error: the cell with the largest
 * error is split at its mean until there are enough, and Lloyd's algorithm then moves the borders.
 * Unlike cells of equal population, this keeps the rare, very likely n-grams accurate.
 */
final class Quantizer {
  private static final int LLOYD_ROUNDS = 20;

  private final float[] values;
  private final double[] weights;

  /** The values from {@code from} up to {@code to}. */
  private record Cell(int from, int to, double mean, double error) {}

  private Quantizer(float[] values, ValueHistogram histogram) {
    this.values = values;
    weights = new double[values.length];
    Arrays.setAll(weights, i -> histogram.count(values[i]));
  }

  /** At most {@code most} ascending values, at least 2; minus infinity stays itself. */
  static float[] centres(ValueHistogram histogram, int most) {
    float[] values = histogram.values();
    if (values.length <= most) {
      return values;
    }
    int infinite = values[0] == Float.NEGATIVE_INFINITY ? 1 : 0;
    Quantizer finite =
        new Quantizer(Arrays.copyOfRange(values, infinite, values.length), histogram);
    Cell[] cells = finite.split(most - infinite);
    for (int round = 0; round < LLOYD_ROUNDS; round++) {
      finite.moveBorders(cells);
    }
    float[] centres = Arrays.copyOf(values, most);
    for (int i = 0; i < cells.length; i++) {
      centres[infinite + i] = (float) cells[i].mean();
    }
    return centres;
  }

  private Cell[] split(int count) {
    PriorityQueue<Cell> cells =
        new PriorityQueue<>(Comparator.comparingDouble(Cell::error).reversed());
    cells.add(cell(0, values.length));
    while (cells.size() < count) {
      Cell worst = cells.remove();
      int border = border(worst.from(), worst.to(), worst.mean());
      cells.add(cell(worst.from(), border));
      cells.add(cell(border, worst.to()));
    }
    return cells.stream().sorted(Comparator.comparingInt(Cell::from)).toArray(Cell[]::new);
  }

  private void moveBorders(Cell[] cells) {
    for (int i = 1; i < cells.length; i++) {
      Cell left = cells[i - 1];
      Cell right = cells[i];
      int border = border(left.from(), right.to(), (left.mean() + right.mean()) / 2);
      if (border != right.from()) {
        cells[i - 1] = cell(left.from(), border);
        cells[i] = cell(border, right.to());
      }
    }
  }

  /** Where to cut a range at {@code threshold}, leaving neither side empty. */
  private int border(int from, int to, double threshold) {
    int found = Arrays.binarySearch(values, from, to, (float) threshold);
    return Math.max(from + 1, Math.min(to - 1, found < 0 ? -found - 1 : found));
  }

  private Cell cell(int from, int to) {
    double weight = 0;
    double sum = 0;
    for (int i = from; i < to; i++) {
      weight += weights[i];
      sum += weights[i] * values[i];
    }
    double mean = sum / weight;
    double error = 0;
    for (int i = from; i < to; i++) {
      error += weights[i] * (values[i] - mean) * (values[i] - mean);
    }
    // A single value cannot be split, whatever rounding says.
    return new Cell(from, to, mean, to - from == 1 ? -1 : error);
  }
}
