package org.querent.acoustic.internal.sphinx;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;

/** Parses the two forms of an mdef file. */
final class MdefReader {
  private static final int HEADER_COUNTS = 6;
  private static final int MATRIX = 5;
  private static final int FIRST_SENONE = 6;
  private static final int TREE_NODE_BYTES = 8;
  private static final int PHONE_BYTES = 12;

  private MdefReader() {}

  static ModelDefinition read(Path file) {
    return BinaryFile.parse(
        file,
        bytes -> {
          String magic = BinaryFile.text(bytes, 0, Integer.BYTES);
          if (magic.equals("BMDF")) {
            return binary(file, bytes.order(ByteOrder.LITTLE_ENDIAN));
          }
          return magic.equals("FDMB") ? binary(file, bytes) : text(file);
        });
  }

  /**
   * A version, six lines {@code count name}, and then a line for each phone: base, left, right,
   * position, attribute, matrix, the senones, and N. Base phones come first.
   */
  private static ModelDefinition text(Path file) {
    try (LineReader lines = LineReader.open(file)) {
      MdefRows rows = new MdefRows(lines);
      if (!rows.advance() || rows.size() != 1 || !rows.text(0).equals("0.3")) {
        throw lines.error("this is not a Sphinx model definition of version 0.3");
      }
      Map<String, Integer> counts = new HashMap<>();
      for (int i = 0; i < HEADER_COUNTS; i++) {
        if (!rows.advance() || rows.size() != 2) {
          throw lines.error("expected a count and its name");
        }
        counts.put(rows.text(1), rows.number(0));
      }
      int bases = counts.getOrDefault("n_base", 0);
      long total = (long) bases + counts.getOrDefault("n_tri", 0);
      ModelDefinition model =
          new ModelDefinition(
              file,
              bases,
              counts.getOrDefault("n_tied_state", 0),
              counts.getOrDefault("n_tied_tmat", 0));
      Map<String, Integer> ids = new HashMap<>();
      for (int row = 0; row < total; row++) {
        if (!rows.advance()) {
          throw lines.error("the file is cut short after " + row + " of " + total + " phones");
        }
        int[] senones = senones(rows, lines);
        if (row < bases) {
          ids.put(rows.text(0), row);
          model.addPhone(rows.text(0), rows.text(4).equals("filler"), rows.number(MATRIX), senones);
        } else if (!addTriphone(model, rows, ids, senones)) {
          throw lines.error("the triphone has an unknown phone or word position");
        }
      }
      if (rows.advance()) {
        throw lines.error("there are more phones than the " + total + " of the header");
      }
      return model;
    }
  }

  private static int[] senones(MdefRows row, LineReader lines) {
    if (row.size() < FIRST_SENONE + 2 || row.letter(row.size() - 1) != 'N') {
      throw lines.error("expected a phone, its context and its states, ending in N");
    }
    int[] senones = new int[row.size() - FIRST_SENONE - 1];
    for (int i = 0; i < senones.length; i++) {
      senones[i] = row.number(FIRST_SENONE + i);
    }
    return senones;
  }

  private static boolean addTriphone(
      ModelDefinition model, MdefRows row, Map<String, Integer> ids, int[] senones) {
    int base = ids.getOrDefault(row.text(0), -1);
    int left = ids.getOrDefault(row.text(1), -1);
    int right = ids.getOrDefault(row.text(2), -1);
    int position = "ibes".indexOf(row.letter(3));
    boolean known = (base | left | right | position) >= 0;
    if (known) {
      model.addTriphone(base, left, right, position, row.number(MATRIX), senones);
    }
    return known;
  }

  /**
   * After the magic word: a version, a description with its length, ten counts, the phone names, a
   * look-up tree that we skip, {sequence, matrix, four bytes} for each phone, and the sequences of
   * 16-bit senones. The four bytes are the filler flag, or the position, base, left and right.
   */
  private static ModelDefinition binary(Path file, ByteBuffer in) {
    if (in.position(Integer.BYTES).getInt() > 1) {
      throw new QuerentException(file, "the binary model definition is of an unknown version");
    }
    BinaryFile.skip(in, in.getInt());
    int bases = in.getInt();
    int phones = in.getInt();
    int states = in.getInt();
    in.getInt();
    ModelDefinition model = new ModelDefinition(file, bases, in.getInt(), in.getInt());
    BinaryFile.skip(in, 2 * Integer.BYTES);
    int treeNodes = in.getInt();
    in.getInt();
    if (states <= 0 || states > Byte.MAX_VALUE || phones < bases) {
      throw new QuerentException(file, "the phones must all have the same number of states");
    }
    int namesStart = in.position();
    String[] names = new String[bases];
    for (int i = 0; i < bases; i++) {
      int start = in.position();
      int length = 0;
      while (in.get() != 0) {
        length++;
      }
      names[i] = BinaryFile.text(in, start, length);
    }
    BinaryFile.skip(in, ((namesStart - in.position()) & 3) + (long) treeNodes * TREE_NODE_BYTES);
    long sequences = in.position() + (long) phones * PHONE_BYTES + Integer.BYTES;
    for (int phone = 0; phone < phones; phone++) {
      long at = sequences + Integer.toUnsignedLong(in.getInt()) * states * Character.BYTES;
      int[] senones = new int[states];
      for (int i = 0; i < states; i++) {
        senones[i] = in.getChar(Math.toIntExact(at + (long) i * Character.BYTES));
      }
      int matrix = in.getInt();
      int first = in.get() & 0xff;
      int base = in.get() & 0xff;
      int left = in.get() & 0xff;
      int right = in.get() & 0xff;
      if (phone < bases) {
        model.addPhone(names[phone], first != 0, matrix, senones);
      } else {
        model.addTriphone(base, left, right, first, matrix, senones);
      }
    }
    return model;
  }
}
