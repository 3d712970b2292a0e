package org.querent.decoder.internal.ctc;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;

/**
 * Token lists with a token on each line: alone, with its id (k2, WeNet), with its score
 * (SentencePiece's .vocab) or with its count (fairseq).
 */
final class TextTokens {
  private static final Pattern WHOLE = Pattern.compile("\\d{1,18}");
  private static final Pattern SCORE =
      Pattern.compile("0(\\.0*)?|-(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern DISAMBIGUATION = Pattern.compile("#\\d+");

  /** What fairseq puts in front of its dictionaries. Its CTC models take the first as blank. */
  private static final List<String> FAIRSEQ_MARKS = List.of("<blank>", "<pad>", "</s>", "<unk>");

  private record Row(int line, String name, String value) {}

  private TextTokens() {}

  static List<String> read(List<String> lines, String source) {
    long pairs = lines.stream().filter(line -> LineReader.fields(line).size() > 1).count();
    boolean valued = 2 * pairs > lines.stream().filter(line -> !line.isBlank()).count();
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      List<String> fields = LineReader.fields(line);
      if (fields.size() == (valued ? 2 : 1)) {
        rows.add(new Row(i + 1, fields.get(0), valued ? fields.get(1) : ""));
      } else if (valued ? fields.size() == 1 && line.startsWith(" ") : line.equals(" ")) {
        rows.add(new Row(i + 1, " ", valued ? fields.get(0) : ""));
      } else if (!fields.isEmpty()) {
        String wanted = valued ? "a token with one number" : "one token";
        throw new QuerentException(
            source, "line " + (i + 1), wanted + " is needed, as on the other lines");
      }
    }
    List<String> names = new ArrayList<>(rows.stream().map(Row::name).toList());
    if (!valued || rows.stream().allMatch(row -> SCORE.matcher(row.value()).matches())) {
      return names;
    }
    for (Row row : rows) {
      if (!WHOLE.matcher(row.value()).matches()) {
        throw new QuerentException(
            source, "line " + row.line(), "'" + row.value() + "' is no token id");
      }
    }
    if (areCounts(rows)) {
      names.addAll(0, FAIRSEQ_MARKS);
      return names;
    }
    return byId(rows, source);
  }

  private static boolean areCounts(List<Row> rows) {
    for (int i = 1; i < rows.size(); i++) {
      if (Long.parseLong(rows.get(i).value()) > Long.parseLong(rows.get(i - 1).value())) {
        return false;
      }
    }
    return Long.parseLong(rows.get(0).value()) > rows.size();
  }

  /** The symbol table of a TLG also has epsilon before its blank, and #0, #1, ... at its end. */
  private static List<String> byId(List<Row> rows, String source) {
    NumberedTokens numbered = new NumberedTokens();
    rows.forEach(row -> numbered.add(row.name(), Long.parseLong(row.value()), source));
    List<String> names = numbered.inOrder(source);
    while (!names.isEmpty() && DISAMBIGUATION.matcher(names.get(names.size() - 1)).matches()) {
      names.remove(names.size() - 1);
    }
    boolean shifted =
        names.size() > 1 && names.get(0).equals("<eps>") && names.get(1).matches("<(blk|blank)>");
    return shifted ? names.subList(1, names.size()) : names;
  }
}
