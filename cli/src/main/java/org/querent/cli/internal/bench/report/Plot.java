package org.querent.cli.internal.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.querent.cli.internal.bench.Comparison;
import org.querent.cli.internal.bench.Comparison.Row;
import org.querent.cli.internal.bench.Result;

/**
 * A line chart as SVG, with a logarithmic x axis. It is written as text because Java's chart
 * libraries need AWT and fonts, which a server often lacks.
 *
 * @param name fit for a file name
 * @param fromZero whether the y axis starts at 0
 */
record Plot(
    String name, String xLabel, String yLabel, boolean fromZero, Map<String, List<Point>> series) {
  private static final int WIDTH = 560;
  private static final int LEFT = 64;
  private static final int RIGHT = WIDTH - 24;
  private static final int TOP = 20;
  private static final int BOTTOM = 290;
  private static final int LEGEND = BOTTOM + 62;
  private static final int LINE = 18;

  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final List<String> COLOURS =
      List.of("#d55e00", "#0072b2", "#009e73", "#e69f00", "#56b4e9", "#cc79a7");

  /** A point, with a text beside it that may be empty. */
  record Point(double x, double y, String label) {}

  /** The plots of a comparison. One without a known figure is left out. */
  static List<Plot> of(Comparison<Result> comparison) {
    String name = comparison.name();
    String size = "n-grams in the large LM";
    String time = "CPU real-time factor";
    ToDoubleFunction<Row<Result>> rtf =
        row -> row.value().median().usage().cpu() / comparison.seconds();
    List<Plot> plots =
        switch (comparison.axis()) {
          case NONE -> List.of();
          case BEAM ->
              List.of(
                  sweep(comparison, name, time, run -> run.usage().cpu()),
                  // On a subset of the speech, a slow start would weigh more than it should.
                  sweep(
                      comparison,
                      name + "-loaded",
                      "wall real-time factor without loading",
                      run -> run.usage().wall() - run.load()));
          case NGRAMS ->
              List.of(
                  new Plot(
                      name + "-memory",
                      size,
                      "peak resident memory, MB",
                      true,
                      series(
                          comparison,
                          row ->
                              new Point(
                                  row.x(),
                                  row.value().median().usage().peak() / Table.MEGABYTE,
                                  ""))),
                  new Plot(
                      name + "-time",
                      size,
                      time,
                      true,
                      series(comparison, row -> new Point(row.x(), rtf.applyAsDouble(row), ""))));
        };
    return plots.stream().filter(plot -> !plot.series().isEmpty()).toList();
  }

  private static Plot sweep(
      Comparison<Result> comparison,
      String name,
      String label,
      ToDoubleFunction<Result.Run> seconds) {
    Function<Row<Result>, Point> place =
        row -> {
          Result.Run run = row.value().median();
          return new Point(
              seconds.applyAsDouble(run) / comparison.seconds(), run.quality(), brief(row.x()));
        };
    return new Plot(name, label + " (points are beams)", "WER %", false, series(comparison, place));
  }

  private static Map<String, List<Point>> series(
      Comparison<Result> comparison, Function<Row<Result>, Point> place) {
    Map<String, List<Point>> series = new LinkedHashMap<>();
    for (Row<Result> row : comparison.rows()) {
      Point point = place.apply(row);
      if (point.x() > 0 && Double.isFinite(point.x() + point.y())) {
        series.computeIfAbsent(row.series(), key -> new ArrayList<>()).add(point);
      }
    }
    return series;
  }

  String svg() {
    List<Point> all = series.values().stream().flatMap(List::stream).toList();
    var xs = all.stream().mapToDouble(Point::x).summaryStatistics();
    var ys = all.stream().mapToDouble(Point::y).summaryStatistics();
    Scale x = Scale.logarithmic(xs.getMin(), xs.getMax(), LEFT, RIGHT);
    Scale y = Scale.linear(fromZero ? 0 : ys.getMin(), ys.getMax(), BOTTOM, TOP);
    int height = LEGEND + LINE * series.size();
    StringBuilder svg = new StringBuilder();
    add(svg, "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d'", WIDTH, height);
    add(svg, " viewBox='0 0 %d %d' font-family='sans-serif' font-size='12'>", WIDTH, height);
    add(svg, "<title>%s against %s</title>", escape(yLabel), escape(xLabel));
    add(svg, "<rect width='%d' height='%d' fill='white'/>", WIDTH, height);
    for (double tick : x.ticks()) {
      add(svg, "<path d='M%.1f %dV%d' stroke='#ddd'/>", x.at(tick), TOP, BOTTOM);
      text(svg, x.at(tick), BOTTOM + 16, "middle", "#222", brief(tick));
    }
    for (double tick : y.ticks()) {
      add(svg, "<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT, y.at(tick), RIGHT);
      text(svg, LEFT - 6, y.at(tick) + 4, "end", "#222", brief(tick));
    }
    add(svg, "<path d='M%d %dV%dH%d' fill='none' stroke='#222'/>", LEFT, TOP, BOTTOM, RIGHT);
    text(svg, (LEFT + RIGHT) / 2.0, BOTTOM + 36, "middle", "#222", xLabel);
    add(svg, "<g transform='rotate(-90)'>");
    text(svg, -(TOP + BOTTOM) / 2.0, 16, "middle", "#222", yLabel);
    add(svg, "</g>");
    int index = 0;
    for (Map.Entry<String, List<Point>> entry : series.entrySet()) {
      String colour = COLOURS.get(index % COLOURS.size());
      draw(svg, entry.getValue(), x, y, colour);
      int row = LEGEND + LINE * index++;
      add(svg, "<path d='M%d %dh24' stroke='%s' stroke-width='3'/>", LEFT, row - 4, colour);
      text(svg, LEFT + 32, row, "start", "#222", entry.getKey());
    }
    return svg.append("</svg>\n").toString();
  }

  private static void draw(StringBuilder svg, List<Point> points, Scale x, Scale y, String colour) {
    add(svg, "<polyline fill='none' stroke='%s' stroke-width='2' points='", colour);
    points.forEach(point -> add(svg, "%.1f,%.1f", x.at(point.x()), y.at(point.y())));
    add(svg, "'/>");
    for (Point point : points) {
      add(
          svg,
          "<circle cx='%.1f' cy='%.1f' r='4' fill='%s'/>",
          x.at(point.x()),
          y.at(point.y()),
          colour);
      if (!point.label().isEmpty()) {
        text(svg, x.at(point.x()) + 6, y.at(point.y()) - 6, "start", colour, point.label());
      }
    }
  }

  private static void text(
      StringBuilder svg, double x, double y, String anchor, String colour, String text) {
    add(
        svg,
        "<text x='%.1f' y='%.1f' text-anchor='%s' fill='%s'>%s</text>",
        x,
        y,
        anchor,
        colour,
        escape(text));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is no dependency of the program.
  private static void add(StringBuilder svg, String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  /** Three digits at most, as in 0.05, 1200 or 31.2M. */
  static String brief(double value) {
    int power = value >= 1e9 ? 3 : value >= 1e6 ? 2 : value >= 1e4 ? 1 : 0;
    BigDecimal digits = new BigDecimal(value, new MathContext(3)).movePointLeft(3 * power);
    return digits.stripTrailingZeros().toPlainString() + List.of("", "k", "M", "G").get(power);
  }

  static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
