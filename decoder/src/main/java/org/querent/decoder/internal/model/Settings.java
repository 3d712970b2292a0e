package org.querent.decoder.internal.model;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.LineReader;

/**
 * The text file of a graph folder: on each line a name and a value. Users may edit it.
 *
 * @param acousticModel its kind
 */
record Settings(String acousticModel, SearchOptions search) {
  private static final int VERSION = 1;
  static final String BUILT_IN = "built-in";
  static final String SPHINX = "sphinx";
  static final String CTC = "ctc";

  /** Whether the acoustic model is the bundled one. */
  boolean builtIn() {
    return acousticModel.equals(BUILT_IN);
  }

  void write(Path file) {
    String text =
        String.join(
            "\n",
            "version " + VERSION,
            "acoustic-model " + acousticModel,
            "beam " + search.beam(),
            "max-active " + search.maxActive(),
            "lattice-beam " + search.latticeBeam(),
            "acoustic-scale " + search.acousticScale(),
            "word-penalty " + search.wordPenalty() + "\n");
    AtomicOutput.stream(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  static Settings read(Path file) {
    Values values = new Values(file);
    if (values.number("version") > VERSION) {
      throw new QuerentException(file, "this graph is newer than the program; use a newer Querent");
    }
    String model = values.take("acoustic-model");
    if (!List.of(BUILT_IN, SPHINX, CTC).contains(model)) {
      throw values.error("is neither " + BUILT_IN + " nor " + SPHINX + " nor " + CTC);
    }
    try {
      SearchOptions search =
          new SearchOptions(
              (float) values.number("beam"),
              values.count("max-active"),
              (float) values.number("lattice-beam"),
              (float) values.number("acoustic-scale"),
              (float) values.number("word-penalty"));
      values.checkNoneLeft();
      return new Settings(model, search);
    } catch (IllegalArgumentException e) {
      throw new QuerentException(file, String.valueOf(e.getMessage()));
    }
  }

  private static final class Values {
    private record Line(long number, String value) {}

    private final Path file;
    private final Map<String, Line> lines = new LinkedHashMap<>();
    private String name = "";
    private long line;

    Values(Path file) {
      this.file = file;
      try (LineReader reader = LineReader.open(file)) {
        for (List<String> row = reader.readFields(); row != null; row = reader.readFields()) {
          if (row.get(0).startsWith("#")) {
            continue;
          }
          if (row.size() < 2 || (row.size() > 2 && !row.get(2).startsWith("#"))) {
            throw reader.error("a name and one value are needed");
          }
          if (lines.put(row.get(0), new Line(reader.lineNumber(), row.get(1))) != null) {
            throw reader.error(row.get(0) + " is set twice");
          }
        }
      }
    }

    String take(String wanted) {
      Line found = lines.remove(wanted);
      if (found == null) {
        throw new QuerentException(file, "the setting " + wanted + " is missing");
      }
      name = wanted;
      line = found.number();
      return found.value();
    }

    double number(String wanted) {
      try {
        return Double.parseDouble(take(wanted));
      } catch (NumberFormatException e) {
        throw error("is not a number such as 12.5");
      }
    }

    int count(String wanted) {
      double number = number(wanted);
      if (number != Math.rint(number)) {
        throw error("is not a whole number");
      }
      return (int) number;
    }

    void checkNoneLeft() {
      if (!lines.isEmpty()) {
        take(lines.keySet().iterator().next());
        throw error("is no setting");
      }
    }

    QuerentException error(String cause) {
      return new QuerentException(file, "line " + line, name + " " + cause);
    }
  }
}
