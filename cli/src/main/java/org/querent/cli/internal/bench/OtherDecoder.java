package org.querent.cli.internal.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.querent.cli.internal.bench.Invocation.Program;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;

/**
 * A decoder that the user names for the beam sweep. Its command gets a beam and an archive as two
 * more arguments, and prints a line of {@code id words} for each utterance.
 */
record OtherDecoder(String name, List<Float> beams, List<String> command) {
  /** Each line has a name, beams with commas, and a command. Tabs, if any, alone part them. */
  static List<OtherDecoder> read(Path file) {
    List<OtherDecoder> all = new ArrayList<>();
    try (LineReader lines = LineReader.open(file)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        List<String> fields =
            line.strip().contains("\t")
                ? List.of(line.strip().split(" *\t\\s*"))
                : LineReader.fields(line);
        if (fields.isEmpty() || fields.get(0).startsWith("#")) {
          continue;
        }
        if (fields.size() < 3 || !fields.get(1).matches("(\\d{1,9}(\\.\\d+)?(,(?!$)|$))++")) {
          throw lines.error("a name, beams such as 8,10.5, and a command are needed");
        }
        List<Float> beams =
            List.of(fields.get(1).split(",")).stream().map(Float::valueOf).sorted().toList();
        all.add(new OtherDecoder(fields.get(0), beams, fields.subList(2, fields.size())));
      }
    }
    if (all.isEmpty()) {
      throw new QuerentException(file, "it names no decoder");
    }
    return all;
  }

  Contestant at(float beam, Speech speech, Task task) {
    Program program = new Program(String.join(" ", command), command, "");
    return new Contestant(
        name + ", beam " + beam + ", " + speech.describe(),
        true,
        List.of(program.with(beam, speech.sample().archive())),
        List.of(program.with(beam, speech.stub().archive())),
        List.of(task.work().fingerprint(task.setup().text())),
        folder -> task.wer(speech.sample(), folder.resolve(Meter.OUTPUT), word -> word));
  }
}
