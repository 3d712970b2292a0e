package org.querent.cli.internal.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.querent.acoustic.internal.audio.AudioFile;
import org.querent.acoustic.internal.audio.Recording;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.input.Folders;
import org.querent.acoustic.internal.input.InputKind;
import org.querent.decoder.internal.results.TranscriptFile;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.kaldi.KaldiInput;
import org.querent.io.internal.kaldi.Location;
import org.querent.io.internal.kaldi.Matrix;
import org.querent.io.internal.kaldi.MatrixReader;
import org.querent.io.internal.kaldi.Npy;
import org.querent.io.internal.kaldi.Specifier;
import org.querent.io.internal.kaldi.TableReader;
import org.querent.io.internal.kaldi.TableWriter;
import org.querent.io.internal.kaldi.ValueReader;

/** The user's utterances. It copies a choice of them into a plain archive that every side reads. */
final class Corpus {
  /** The length of the input that times a program's loading. */
  private static final double STUB_SECONDS = 0.2;

  private static final String ARCHIVE = "input.ark";
  private static final String LENGTH = "length.properties";

  /**
   * Some utterances, in an archive of 16-bit WAV or of float matrices.
   *
   * @param isStub whether it is only the first moment of one utterance
   */
  record Sample(InputKind kind, Path archive, List<String> ids, double seconds, boolean isStub) {
    /** The same utterances at a later stage. */
    Sample as(InputKind stage, Path file) {
      return new Sample(stage, file, ids, seconds, isStub);
    }

    String describe() {
      return ids.size() + (ids.size() == 1 ? " utterance" : " utterances");
    }
  }

  private record Encoded(ByteBuffer bytes, double seconds) {}

  /** One utterance, which can be cut to a length. */
  private interface Clip {
    Encoded encode(double mostSeconds);
  }

  private final InputKind kind;
  private final double frameShift;
  private final int passes;
  private final WorkFolder work;
  private final List<String> inputs;
  private final Map<String, List<String>> references;
  private final List<String> ids = new ArrayList<>();

  Corpus(Setup setup, double frameShift, WorkFolder work, Progress progress) {
    this.kind = setup.kind();
    this.frameShift = frameShift;
    this.passes = setup.passes();
    this.work = work;
    Path path = fileOf(setup.input());
    inputs = Files.isDirectory(path) ? Folders.inputs(path, kind) : List.of(setup.input());
    references = TranscriptFile.read(setup.text().toString());
    Set<String> seen = new HashSet<>();
    forEach(
        (id, clip) -> {
          if (!seen.add(id)) {
            throw new QuerentException(path, "the id '" + id + "' is there twice");
          }
          if (references.containsKey(id)) {
            ids.add(id);
          }
        });
    if (ids.isEmpty()) {
      throw new QuerentException(setup.text(), "it has the id of no utterance in " + path);
    }
    if (ids.size() < seen.size()) {
      progress.warn(
          setup.text() + " lacks " + (seen.size() - ids.size()) + " utterances; they are left out");
    }
  }

  Map<String, List<String>> references() {
    return references;
  }

  /** At most so many utterances, evenly spaced so that they cover the speakers. */
  Sample sample(int most) {
    int count = Math.min(most, ids.size());
    List<String> chosen =
        IntStream.range(0, count)
            .mapToObj(i -> ids.get((int) ((long) i * ids.size() / count)))
            .toList();
    return copy(chosen, Double.POSITIVE_INFINITY);
  }

  /** So little input that a run on it is all start-up and loading. */
  Sample stub() {
    return copy(ids.subList(0, 1), STUB_SECONDS);
  }

  private Sample copy(List<String> chosen, double mostSeconds) {
    List<String> files = inputs.stream().map(input -> work.fingerprint(fileOf(input))).toList();
    Set<String> wanted = Set.copyOf(chosen);
    int copies = Double.isFinite(mostSeconds) ? 1 : passes;
    Path folder =
        work.prepare(
            "speech",
            "the input",
            List.of(files, chosen, mostSeconds, frameShift, copies),
            shop -> {
              double[] seconds = {0};
              TableWriter.write(
                  "ark:" + shop.file(ARCHIVE),
                  table -> {
                    for (int pass = 1; pass <= copies; pass++) {
                      String suffix = pass == 1 ? "" : "~" + pass;
                      forEach(
                          (id, clip) -> {
                            if (wanted.contains(id)) {
                              seconds[0] += add(table, id + suffix, clip.get().encode(mostSeconds));
                            }
                          });
                    }
                  });
              Properties length = new Properties();
              length.setProperty("seconds", Double.toString(seconds[0]));
              WorkFolder.write(shop.file(LENGTH), length);
            });
    Properties length = WorkFolder.read(folder.resolve(LENGTH)).orElseGet(Properties::new);
    return new Sample(
        kind,
        folder.resolve(ARCHIVE),
        chosen,
        Usage.number(length, "seconds"),
        Double.isFinite(mostSeconds));
  }

  private static double add(TableWriter table, String id, Encoded encoded) {
    try {
      table.add(id, encoded.bytes().array());
      return encoded.seconds();
    } catch (IOException e) {
      throw IoErrors.of(ARCHIVE, e);
    }
  }

  private void forEach(BiConsumer<String, Supplier<Clip>> visitor) {
    ValueReader<Clip> reader = kind == InputKind.AUDIO ? Corpus::readSound : this::readMatrix;
    for (String input : inputs) {
      Path file = fileOf(input);
      if (file.endsWith("wav.scp") && Files.exists(file.resolveSibling("segments"))) {
        throw new QuerentException(file, "bench cuts no segments; give --features of them");
      }
      if (isOneUtterance(file)) {
        visitor.accept(
            String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", ""),
            () -> {
              try (KaldiInput in = KaldiInput.open(file)) {
                return reader.read(in);
              }
            });
        continue;
      }
      try (TableReader<Clip> table = TableReader.open(input, reader, false)) {
        for (var entry = table.next(); entry != null; entry = table.next()) {
          visitor.accept(entry.key(), entry.loader());
        }
      }
    }
  }

  private boolean isOneUtterance(Path file) {
    try (KaldiInput in = KaldiInput.open(file)) {
      return kind == InputKind.AUDIO ? AudioFile.isNext(in) : Npy.isNext(in);
    }
  }

  static Path fileOf(String specifier) {
    return Location.path(Specifier.parse(specifier).target());
  }

  private static Clip readSound(KaldiInput in) {
    Recording sound = new Recording(AudioFile.open(in, AudioFile.MIXED));
    String name = in.name();
    return mostSeconds -> {
      int samples = (int) Math.min((double) sound.length(), mostSeconds * sound.rate());
      ByteBuffer wav = buffer(44 + 2L * samples, name);
      wav.put(ascii("RIFF")).putInt(wav.capacity() - 8).put(ascii("WAVEfmt ")).putInt(16);
      wav.putShort((short) 1).putShort((short) 1).putInt(sound.rate()).putInt(2 * sound.rate());
      wav.putShort((short) 2).putShort((short) 16).put(ascii("data")).putInt(2 * samples);
      SampleStream stream = sound.stream(name, 0, samples);
      float[] block = new float[4096];
      while (wav.hasRemaining()) {
        for (int i = 0, count = stream.read(block, 0, block.length); i < count; i++) {
          wav.putShort((short) block[i]);
        }
      }
      return new Encoded(wav, (double) samples / sound.rate());
    };
  }

  private Clip readMatrix(KaldiInput in) {
    Matrix matrix = MatrixReader.INSTANCE.read(in);
    String name = in.name();
    return mostSeconds -> {
      int rows = (int) Math.min(matrix.rows(), Math.ceil(mostSeconds / frameShift));
      ByteBuffer bytes = buffer(15 + 4L * rows * matrix.columns(), name);
      bytes.put(ascii("\0BFM \4")).putInt(rows).put((byte) 4).putInt(matrix.columns());
      var floats = bytes.asFloatBuffer();
      float[] row = new float[matrix.columns()];
      for (int i = 0; i < rows; i++) {
        matrix.read(i, row);
        floats.put(row);
      }
      return new Encoded(bytes, rows * frameShift);
    };
  }

  private static ByteBuffer buffer(long size, String name) {
    if (size > 1 << 30) {
      throw new QuerentException(name, "an utterance of over 1 GB is too long for a benchmark");
    }
    return ByteBuffer.allocate((int) size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
