package org.querent.cli.internal.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.querent.cli.internal.bench.Comparison;
import org.querent.cli.internal.bench.Comparison.Axis;
import org.querent.cli.internal.bench.Result;
import org.querent.cli.internal.bench.Usage;

/** Figures as text. The first row is the heading, and the first column names the row. */
record Table(String title, List<List<String>> rows) {
  static final double MEGABYTE = 1 << 20;

  static Table of(Comparison<Result> comparison) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "",
            comparison.isSpeech() ? "WER %" : "perplexity",
            "CPU s",
            "wall s",
            "CPU RTF",
            "wall RTF",
            "load s",
            "net s",
            "peak MB",
            "anon MB",
            "file MB",
            "CPU ratio",
            "wall ratio",
            "peak ratio",
            "runs",
            "spread %"));
    for (Comparison.Row<Result> row : comparison.rows()) {
      Result.Run run = row.value().median();
      Usage own = run.usage();
      Usage base = row.baseline().median().usage();
      double unit = row.value().equals(row.baseline()) ? Double.NaN : 1;
      rows.add(
          List.of(
              row.series() + place(comparison.axis(), row.x()),
              number(run.quality(), 2),
              number(own.cpu(), 2),
              number(own.wall(), 2),
              number(own.cpu() / comparison.seconds(), 4),
              number(own.wall() / comparison.seconds(), 4),
              number(run.load(), 2),
              number(own.wall() - run.load(), 2),
              number(own.peak() / MEGABYTE, 0),
              number(own.anonymous() / MEGABYTE, 0),
              number(own.fileBacked() / MEGABYTE, 0),
              number(unit * own.cpu() / base.cpu(), 3),
              number(unit * own.wall() / base.wall(), 3),
              number(unit * own.peak() / base.peak(), 3),
              Integer.toString(row.value().runs().size()),
              number(100 * row.value().spread(), 1)));
    }
    String length = comparison.isSpeech() ? ", " + number(comparison.seconds(), 0) + " s" : "";
    return new Table(comparison.title() + length, rows);
  }

  static Table ofOneTimeCosts(Map<String, Usage> costs) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("", "CPU s", "wall s", "peak MB"));
    costs.forEach(
        (title, cost) ->
            rows.add(
                List.of(
                    title,
                    number(cost.cpu(), 1),
                    number(cost.wall(), 1),
                    number(cost.peak() / MEGABYTE, 0))));
    return new Table("One-time costs, which no run holds", rows);
  }

  private static String place(Axis axis, double x) {
    return switch (axis) {
      case NONE -> "";
      case BEAM -> ", beam " + Plot.brief(x);
      case NGRAMS -> ", " + (Double.isNaN(x) ? "?" : Plot.brief(x)) + " n-grams";
    };
  }

  /** A dash stands for what is unknown or has no meaning. */
  static String number(double value, int decimals) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + decimals + "f", value) : "-";
  }

  /** Padded, so that it reads on a terminal too. */
  List<String> markdown() {
    int[] widths =
        IntStream.range(0, rows.get(0).size())
            .map(i -> rows.stream().mapToInt(row -> row.get(i).length()).reduce(3, Math::max))
            .toArray();
    List<String> lines = new ArrayList<>(List.of("### " + title, ""));
    for (List<String> row : rows) {
      lines.add(
          IntStream.range(0, widths.length)
              .mapToObj(
                  i ->
                      String.format(
                          Locale.ROOT, (i == 0 ? "%-" : "%") + widths[i] + "s", row.get(i)))
              .collect(Collectors.joining(" | ", "| ", " |")));
    }
    lines.add(
        3,
        IntStream.range(0, widths.length)
            .mapToObj(i -> "-".repeat(widths[i] + 1) + (i == 0 ? "-" : ":"))
            .collect(Collectors.joining("|", "|", "|")));
    return lines;
  }

  String html() {
    StringBuilder html = new StringBuilder("<h2>" + Plot.escape(title) + "</h2>\n<table>\n");
    for (int i = 0; i < rows.size(); i++) {
      String tag = i == 0 ? "th" : "td";
      html.append("<tr>");
      rows.get(i)
          .forEach(cell -> html.append("<" + tag + ">" + Plot.escape(cell) + "</" + tag + ">"));
      html.append("</tr>\n");
    }
    return html.append("</table>\n").toString();
  }
}
