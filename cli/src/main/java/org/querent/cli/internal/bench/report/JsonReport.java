package org.querent.cli.internal.bench.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import org.querent.cli.internal.bench.Comparison;
import org.querent.cli.internal.bench.Result;
import org.querent.cli.internal.bench.Usage;

/** Every run, in seconds and bytes. What is unknown is null. */
record JsonReport(JsonGenerator json) {
  static void write(Report report, OutputStream out) throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter()) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
      new JsonReport(json).report(report);
      json.writeRaw('\n');
    }
  }

  private void report(Report report) throws IOException {
    json.writeStartObject();
    for (Map.Entry<String, String> fact : report.conditions().entrySet()) {
      json.writeStringField(fact.getKey(), fact.getValue());
    }
    json.writeArrayFieldStart("comparisons");
    for (Comparison<Result> comparison : report.comparisons()) {
      json.writeStartObject();
      json.writeStringField("name", comparison.name());
      json.writeStringField("title", comparison.title());
      number("speech_seconds", comparison.seconds());
      json.writeArrayFieldStart("rows");
      for (Comparison.Row<Result> row : comparison.rows()) {
        row(row, comparison);
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeArrayFieldStart("one_time");
    for (Map.Entry<String, Usage> cost : report.oneTimeCosts().entrySet()) {
      json.writeStartObject();
      json.writeStringField("title", cost.getKey());
      usage(cost.getValue());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private void row(Comparison.Row<Result> row, Comparison<Result> comparison) throws IOException {
    json.writeStartObject();
    json.writeStringField("series", row.series());
    if (comparison.axis() != Comparison.Axis.NONE) {
      number(comparison.axis() == Comparison.Axis.BEAM ? "beam" : "ngrams", row.x());
    }
    json.writeArrayFieldStart("commands");
    for (String command : row.value().commands()) {
      json.writeString(command);
    }
    json.writeEndArray();
    json.writeFieldName("median");
    run(row.value().median(), comparison);
    json.writeArrayFieldStart("runs");
    for (Result.Run run : row.value().runs()) {
      run(run, comparison);
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private void run(Result.Run run, Comparison<Result> comparison) throws IOException {
    json.writeStartObject();
    number(comparison.isSpeech() ? "wer" : "perplexity", run.quality());
    usage(run.usage());
    number("load_seconds", run.load());
    number("cpu_rtf", run.usage().cpu() / comparison.seconds());
    number("wall_rtf", run.usage().wall() / comparison.seconds());
    json.writeEndObject();
  }

  private void usage(Usage usage) throws IOException {
    number("cpu_seconds", usage.cpu());
    number("wall_seconds", usage.wall());
    number("peak_bytes", usage.peak());
    number("anonymous_bytes", usage.anonymous());
    number("file_backed_bytes", usage.fileBacked());
  }

  private void number(String name, double value) throws IOException {
    json.writeFieldName(name);
    if (Double.isFinite(value)) {
      json.writeNumber(Table.number(value, value == Math.rint(value) ? 0 : 6));
    } else {
      json.writeNull();
    }
  }
}
