package org.querent.cli.internal.bench;

import java.util.List;

/**
 * One table of the report.
 *
 * @param <T> a contestant before the runs, and its result after them
 * @param name fit for a file name
 * @param seconds the length of the speech, or NaN for a job on text
 */
public record Comparison<T>(
    String name, String title, Axis axis, double seconds, List<Row<T>> rows) {
  /** What varies within a series. */
  public enum Axis {
    NONE,
    BEAM,
    NGRAMS
  }

  /**
   * A line of the table.
   *
   * @param x the beam or the number of n-grams, and NaN without an axis
   * @param baseline what its ratios are against, which may be itself
   */
  public record Row<T>(String series, double x, T value, T baseline) {}

  /** Whether the quality is a WER. On text it is a perplexity. */
  public boolean isSpeech() {
    return !Double.isNaN(seconds);
  }
}
