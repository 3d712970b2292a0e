package org.querent.cli.internal.bench.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.querent.cli.internal.bench.Comparison;
import org.querent.cli.internal.bench.Result;
import org.querent.cli.internal.bench.Usage;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.IoErrors;

/**
 * All that a benchmark found.
 *
 * @param conditions the machine and the settings, by name
 */
public record Report(
    Map<String, String> conditions,
    List<Comparison<Result>> comparisons,
    Map<String, Usage> oneTimeCosts) {
  private static final String KEY =
      "Figures are medians for whole processes, start-up included. RTF is time over the length of"
          + " the speech. Net time is wall time less load time. A ratio is against the nearest row above that has none. A dash is a"
          + " figure that does not apply, or that this system does not give.";

  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <title>Querent benchmark</title>
      <style>
      body { font: 14px sans-serif; margin: 2em; color: #222; background: white }
      h2 { font-size: 16px; margin-top: 2em }
      table { border-collapse: collapse; margin-bottom: 1em }
      th, td { padding: 3px 8px; border-bottom: 1px solid #ddd; text-align: right }
      td:first-child { text-align: left }
      </style>
      <h1>Querent benchmark</h1>
      """;

  /** The conditions and the tables. */
  public List<String> markdown() {
    List<String> lines = new ArrayList<>();
    conditions.forEach((name, value) -> lines.add("- " + name + ": " + value));
    lines.addAll(List.of("", KEY));
    List<Table> tables = new ArrayList<>(comparisons.stream().map(Table::of).toList());
    if (!oneTimeCosts.isEmpty()) {
      tables.add(Table.ofOneTimeCosts(oneTimeCosts));
    }
    for (Table table : tables) {
      lines.add("");
      lines.addAll(table.markdown());
    }
    return lines;
  }

  /** Writes every form into a folder, and returns the page. */
  public Path write(Path folder) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw IoErrors.of(folder, e);
    }
    AtomicOutput.stream(folder.resolve("results.json"), out -> JsonReport.write(this, out));
    AtomicOutput.file(folder.resolve("results.md"), path -> Files.write(path, markdown()));
    StringBuilder page = new StringBuilder(HEAD).append("<ul>\n");
    conditions.forEach(
        (name, value) -> page.append("<li>" + Plot.escape(name + ": " + value) + "</li>\n"));
    page.append("</ul>\n<p>").append(KEY).append("</p>\n");
    for (Comparison<Result> comparison : comparisons) {
      page.append(Table.of(comparison).html());
      for (Plot plot : Plot.of(comparison)) {
        page.append(plot.svg());
        AtomicOutput.file(
            folder.resolve(plot.name() + ".svg"), path -> Files.writeString(path, plot.svg()));
      }
    }
    if (!oneTimeCosts.isEmpty()) {
      page.append(Table.ofOneTimeCosts(oneTimeCosts).html());
    }
    Path html = folder.resolve("results.html");
    AtomicOutput.file(html, path -> Files.writeString(path, page.append("</html>\n")));
    return html;
  }
}
