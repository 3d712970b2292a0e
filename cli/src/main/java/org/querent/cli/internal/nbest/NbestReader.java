package org.querent.cli.internal.nbest;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;

/** Reads n-best lists in the format that the first line shows: JSON, Moses's or Kaldi's. */
final class NbestReader {
  private static final String BARS = "|||";
  private static final Pattern SEPARATOR = Pattern.compile(BARS, Pattern.LITERAL);

  private NbestReader() {}

  /** Hands over each list as soon as it is whole. The first fault ends the file. */
  static void read(Path file, KaldiLists kaldi, Progress progress, Consumer<NbestList> sink) {
    try (LineReader in = LineReader.open(file)) {
      String first = nextLine(in);
      if (first == null) {
        throw new QuerentException(in.name(), "the file is empty");
      }
      boolean json = first.startsWith("{") || first.startsWith("[");
      if (!json && !first.contains(BARS)) {
        List<NbestList> lists = kaldi.read(in);
        if (!kaldi.hasCosts()) {
          progress.warn(
              in.name() + ": without --graph-costs or --acoustic-costs, the LM alone ranks");
        }
        lists.forEach(sink);
      } else if (kaldi.hasCosts()) {
        throw in.error("these lists hold their own costs; tables of costs are for 'id-N words'");
      } else if (json) {
        JsonLists lists = new JsonLists(in);
        for (String line = first; line != null; line = nextLine(in)) {
          sink.accept(lists.parse(line));
        }
      } else {
        readMoses(first, in, sink);
      }
    }
  }

  /** The fields are the id, the words, the features, their weighted sum, and maybe alignments. */
  private static void readMoses(String first, LineReader in, Consumer<NbestList> sink) {
    Set<String> ids = new HashSet<>();
    NbestList list = null;
    for (String line = first; line != null; line = nextLine(in)) {
      String[] fields = SEPARATOR.split(line, 5);
      String id = fields[0].strip();
      if (list != null && !list.id().equals(id)) {
        sink.accept(list);
        list = null;
      }
      if (fields.length < 3 || id.isEmpty()) {
        throw in.error("a line must be 'id ||| words ||| features ||| score'");
      }
      if (list == null) {
        if (!ids.add(id)) {
          throw in.error("the lines of '" + id + "' are not together; use sort -s -n -k1,1");
        }
        list = new NbestList(in.name(), id, new ArrayList<>());
      }
      String total = fields[Math.min(3, fields.length - 1)].strip();
      double cost = -NbestList.number(total, "the total score", in);
      var words = NbestList.untimed(LineReader.fields(fields[1]));
      list.entries().add(NbestList.entry(words, cost, Double.NaN, Double.NaN));
    }
    if (list != null) {
      sink.accept(list);
    }
  }

  private static @Nullable String nextLine(LineReader in) {
    String line = in.readLine();
    while (line != null && line.isBlank()) {
      line = in.readLine();
    }
    return line == null ? null : line.strip();
  }
}
