package org.querent.cli.internal.bench;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The runs of one contestant, of which there is at least one.
 *
 * @param commands what was timed
 */
public record Result(List<String> commands, List<Run> runs) {
  /**
   * One run.
   *
   * @param load the wall time of the same commands on next to no input
   * @param quality the WER in percent, or the perplexity
   */
  public record Run(Usage usage, double load, double quality) {}

  /** The median of each figure. */
  public Run median() {
    Usage usage =
        new Usage(
            median(run -> run.usage().cpu()),
            median(run -> run.usage().wall()),
            median(run -> run.usage().peak()),
            median(run -> run.usage().anonymous()),
            median(run -> run.usage().fileBacked()));
    return new Run(usage, median(Run::load), median(Run::quality));
  }

  private double median(ToDoubleFunction<Run> figure) {
    double[] sorted = runs.stream().mapToDouble(figure).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** From the least CPU time to the most, as a share of the median; NaN after one run. */
  public double spread() {
    var cpu = runs.stream().mapToDouble(run -> run.usage().cpu()).summaryStatistics();
    return runs.size() < 2 ? Double.NaN : (cpu.getMax() - cpu.getMin()) / median().usage().cpu();
  }
}
