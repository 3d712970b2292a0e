package org.querent.decoder.internal.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.lattice.ShortestPaths;

/** The word errors of the best paths at each pair of a scale and a word penalty. */
public final class TuningGrid {
  private final double[] scales;
  private final double[] penalties;
  private final List<WordErrors> cells;

  /** Both axes rise. */
  public TuningGrid(double[] scales, double[] penalties) {
    this.scales = scales.clone();
    this.penalties = penalties.clone();
    cells = new ArrayList<>(Collections.nCopies(scales.length * penalties.length, WordErrors.NONE));
  }

  public int columns() {
    return scales.length;
  }

  public int rows() {
    return penalties.length;
  }

  /** Cells are numbered row after row, and a row has one penalty. */
  public double scale(int cell) {
    return scales[cell % columns()];
  }

  public double penalty(int cell) {
    return penalties[cell / columns()];
  }

  public WordErrors errors(int cell) {
    return cells.get(cell);
  }

  /** A lattice's errors at each acoustic scale and penalty. Any thread may call this. */
  public List<WordErrors> measure(Lattice lattice, Function<int[], WordErrors> judge) {
    List<WordErrors> errors = new ArrayList<>();
    int[] previous = null;
    for (int cell = 0; cell < rows() * columns(); cell++) {
      int[] words =
          new ShortestPaths(lattice, new Scales(scale(cell), penalty(cell))).best().words();
      errors.add(Arrays.equals(words, previous) ? errors.get(cell - 1) : judge.apply(words));
      previous = words;
    }
    return errors;
  }

  public void add(List<WordErrors> measured) {
    for (int cell = 0; cell < cells.size(); cell++) {
      cells.set(cell, cells.get(cell).plus(measured.get(cell)));
    }
  }

  /**
   * The cell with the fewest errors; of several, the one whose neighbours have the fewest. Where
   * even those tie, as on little speech, the least penalty and the middle scale are the safest.
   */
  public int best() {
    return IntStream.range(0, cells.size())
        .boxed()
        .min(
            Comparator.<Integer>comparingLong(cell -> errors(cell).errors())
                .thenComparingDouble(this::around)
                .thenComparingDouble(cell -> Math.abs(penalty(cell)))
                .thenComparingInt(cell -> Math.abs(cell % columns() - columns() / 2)))
        .orElseThrow();
  }

  /** Whether a better value may lie beyond an axis that has a choice. */
  public boolean isAtEdge(int cell) {
    int column = cell % columns();
    int row = cell / columns();
    return (columns() > 2 && (column == 0 || column == columns() - 1))
        || (rows() > 2 && (row == 0 || row == rows() - 1));
  }

  private double around(int cell) {
    long sum = 0;
    int count = 0;
    int row = cell / columns();
    int column = cell % columns();
    for (int r = Math.max(0, row - 1); r <= Math.min(rows() - 1, row + 1); r++) {
      for (int c = Math.max(0, column - 1); c <= Math.min(columns() - 1, column + 1); c++) {
        sum += errors(r * columns() + c).errors();
        count++;
      }
    }
    return (double) sum / count;
  }
}
