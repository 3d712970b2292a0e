package org.querent.spark.internal.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;
import org.querent.spark.internal.Storage;

/**
 * Some utterances of a Kaldi script, as a data folder of their own.
 *
 * @param folder what relative names in the script start from
 * @param lines those of the script that they need
 * @param segments their lines of the segments file, if there is one
 * @param speakers their lines of utt2spk, if there is one
 */
record ScriptPiece(
    Path script, Path folder, List<String> lines, List<String> segments, List<String> speakers)
    implements Input {
  private static final String SEGMENTS = "segments";
  private static final String SPEAKERS = "utt2spk";

  /** A key, a file, and perhaps an offset and a range. */
  private static final Pattern LINE =
      Pattern.compile("(?s)(\\S++)\\s++(.*?[^|])((?::[0-9]+)?(?:\\[[^\\[]*\\])?)");

  /** Reads a script with the files beside it, if {@code dataFolder}. */
  static final class Cutter {
    private final Path script;
    private final Path folder;
    private final List<String> lines;
    private final List<String> segments;
    private final Map<String, String> speakerLines = new HashMap<>();
    private final Map<String, String> recordings = new HashMap<>();

    Cutter(Path script, boolean dataFolder, Storage storage) {
      this.script = script;
      folder = storage.resolve(".");
      lines = read(script, storage);
      Path segmentsFile = new Path(script.getParent(), SEGMENTS);
      Path speakersFile = new Path(script.getParent(), SPEAKERS);
      boolean cut =
          dataFolder && script.getName().equals("wav.scp") && storage.exists(segmentsFile);
      segments = cut ? read(segmentsFile, storage) : List.of();
      if (cut) {
        lines.forEach(line -> recordings.put(field(line, 0), line));
      }
      if (dataFolder && storage.exists(speakersFile)) {
        read(speakersFile, storage).forEach(line -> speakerLines.put(field(line, 0), line));
      }
    }

    int utterances() {
      return rows().size();
    }

    /**
     * Pieces of about {@code size} utterances, in order. Features are normalized over a speaker, so
     * none is parted.
     */
    List<Input> cut(int size) {
      List<String> rows = rows();
      Map<String, Integer> lastRow = new HashMap<>();
      for (int row = 0; row < rows.size() && !speakerLines.isEmpty(); row++) {
        lastRow.put(speaker(rows.get(row)), row);
      }
      lastRow.remove("");
      List<Input> pieces = new ArrayList<>();
      for (int from = 0, row = 0, needed = 0; row < rows.size(); row++) {
        needed = Math.max(needed, lastRow.getOrDefault(speaker(rows.get(row)), row));
        if (row == needed && (row + 1 - from >= size || row + 1 == rows.size())) {
          pieces.add(piece(List.copyOf(rows.subList(from, row + 1))));
          from = row + 1;
        }
      }
      return pieces;
    }

    private List<String> rows() {
      return segments.isEmpty() ? lines : segments;
    }

    private String speaker(String row) {
      return field(speakerLines.getOrDefault(field(row, 0), ""), 1);
    }

    private ScriptPiece piece(List<String> rows) {
      List<String> speakers = new ArrayList<>(select(rows, 0, speakerLines));
      if (speakers.isEmpty() && !speakerLines.isEmpty()) {
        // The file must be there for the lack of a speaker to be reported.
        speakers.add(speakerLines.values().iterator().next());
      }
      if (segments.isEmpty()) {
        return new ScriptPiece(script, folder, rows, List.of(), speakers);
      }
      List<String> used = select(rows, 1, recordings);
      // An empty script would be one fault, in place of one for each segment.
      List<String> own = used.isEmpty() ? List.of(lines.get(0)) : used;
      return new ScriptPiece(script, folder, own, rows, speakers);
    }

    private static List<String> select(List<String> rows, int key, Map<String, String> table) {
      return rows.stream()
          .map(row -> table.get(field(row, key)))
          .filter(Objects::nonNull)
          .distinct()
          .toList();
    }

    private static String field(String line, int index) {
      List<String> fields = LineReader.fields(line);
      return index < fields.size() ? fields.get(index) : "";
    }

    private static List<String> read(Path file, Storage storage) {
      List<String> lines = new ArrayList<>();
      try (LineReader reader = storage.lines(file)) {
        for (String line = reader.readLine(); line != null; line = reader.readLine()) {
          if (!line.isBlank()) {
            lines.add(line.strip());
          }
        }
      }
      if (lines.isEmpty()) {
        throw new QuerentException(Storage.name(file), "the file is empty");
      }
      return lines;
    }
  }

  @Override
  public int size() {
    return segments.isEmpty() ? lines.size() : segments.size();
  }

  @Override
  public String fetch(LocalFiles files) throws IOException {
    java.nio.file.Path local = Files.createDirectories(files.standIn(script.getParent()));
    if (!segments.isEmpty()) {
      Files.write(local.resolve(SEGMENTS), segments);
    }
    if (!speakers.isEmpty()) {
      Files.write(local.resolve(SPEAKERS), speakers);
    }
    List<String> fetched = lines.stream().map(line -> fetch(line, files)).toList();
    return "scp:" + Files.write(local.resolve(script.getName()), fetched);
  }

  /** A command, and a line that makes no sense, are left to the reader of the script. */
  private String fetch(String line, LocalFiles files) {
    Matcher parts = LINE.matcher(line);
    if (!parts.matches()) {
      return line;
    }
    Path file;
    try {
      file = new Path(folder, Storage.parse(parts.group(2)));
    } catch (QuerentException notAPath) {
      return line;
    }
    return parts.group(1) + " " + files.fetch(file) + parts.group(3);
  }
}
