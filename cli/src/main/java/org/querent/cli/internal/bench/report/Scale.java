package org.querent.cli.internal.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** Maps values to the pixels of an axis that runs from one round tick to another. */
record Scale(List<Double> ticks, boolean logarithmic, double from, double to) {
  private static final double[] ROUND = {1, 2, 5};
  private static final int MOST_STEPS = 6;

  static Scale linear(double least, double most, double from, double to) {
    double wanted = (most > least ? most - least : 1) / MOST_STEPS;
    double step =
        roundNumbers(wanted, wanted).stream().filter(x -> x >= wanted).findFirst().orElseThrow();
    List<Double> ticks =
        LongStream.rangeClosed((long) Math.floor(least / step), (long) Math.floor(most / step) + 1)
            .mapToObj(i -> i * step)
            .toList();
    return new Scale(ticks, false, from, to);
  }

  /** For values above 0. */
  static Scale logarithmic(double least, double most, double from, double to) {
    return new Scale(roundNumbers(least, most), true, from, to);
  }

  /**
   * Of 1, 2, 5, 10 and so on, those from the last below {@code least} to the first above {@code
   * most}.
   */
  private static List<Double> roundNumbers(double least, double most) {
    List<Double> numbers = new ArrayList<>();
    for (int power = (int) Math.floor(Math.log10(least)) - 1; ; power++) {
      for (double digit : ROUND) {
        double number = digit * Math.pow(10, power);
        if (number < least) {
          numbers.clear();
        }
        numbers.add(number);
        if (number > most) {
          return numbers;
        }
      }
    }
  }

  double at(double value) {
    double first = stretch(ticks.get(0));
    double last = stretch(ticks.get(ticks.size() - 1));
    return from + (to - from) * (stretch(value) - first) / (last - first);
  }

  private double stretch(double value) {
    return logarithmic ? Math.log(value) : value;
  }
}
