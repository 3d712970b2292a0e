package org.querent.cli.internal.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.querent.cli.internal.bench.Comparison;
import org.querent.cli.internal.bench.Comparison.Axis;
import org.querent.cli.internal.bench.Comparison.Row;
import org.querent.cli.internal.bench.Result;
import org.querent.cli.internal.bench.Usage;

class ReportTest {
  @Test
  void tableHoldsMediansAndTheirRatios() {
    Result peer = result(400, 30, 50);
    Result own = result(100, 9, 20, 10);
    var rows = List.of(new Row<>("peer", 0, peer, peer), new Row<>("a<b", 0, own, peer));
    Table table = Table.of(new Comparison<>("job", "Job", Axis.NONE, 100, rows));
    assertThat(String.join(" ", table.rows().get(1)))
        .isEqualTo("peer 7.00 40.00 80.00 0.4000 0.8000 0.50 79.50 400 300 100 - - - 2 50.0");
    assertThat(String.join(" ", table.rows().get(2)))
        .isEqualTo(
            "a<b 7.00 10.00 20.00 0.1000 0.2000 0.50 19.50 100 75 25 0.250 0.250 0.250 3 110.0");
    assertThat(table.html()).contains("a&lt;b");
  }

  @Test
  void unknownMemoryIsNeitherPrintedNorPlotted() {
    Result own = result(Double.NaN, 1);
    var sizes =
        new Comparison<>(
            "sizes", "", Axis.NGRAMS, 1, List.of(new Row<>("own", 31_223_841, own, own)));
    assertThat(Table.of(sizes).rows().get(1).subList(8, 11)).containsOnly("-");
    assertThat(Table.of(sizes).rows().get(1).get(0)).isEqualTo("own, 31.2M n-grams");
    assertThat(Plot.of(sizes)).extracting(Plot::name).containsExactly("sizes-time");
  }

  @Property(tries = 200, seed = "1")
  void axesHoldTheirValues(
      @ForAll @DoubleRange(min = 0.01, max = 1e10) double least,
      @ForAll @DoubleRange(max = 1e10) double span) {
    double most = least + span;
    for (Scale scale :
        List.of(Scale.linear(least, most, 0, 100), Scale.logarithmic(least, most, 0, 100))) {
      assertThat(scale.at(least)).isBetween(-0.1, 100.1);
      assertThat(scale.at(most)).isBetween(scale.at(least), 100.1);
    }
  }

  private static Result result(double megabytes, double... cpu) {
    double bytes = megabytes * Table.MEGABYTE;
    return new Result(
        List.of(),
        DoubleStream.of(cpu)
            .mapToObj(time -> new Usage(time, 2 * time, bytes, 0.75 * bytes, 0.25 * bytes))
            .map(usage -> new Result.Run(usage, 0.5, 7))
            .toList());
  }
}
