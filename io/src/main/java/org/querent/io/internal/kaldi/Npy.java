package org.querent.io.internal.kaldi;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.querent.io.internal.Inputs;

/**
 * NumPy's .npy files: a magic word, a version, the length of the header, the header as a Python
 * dictionary, and the numbers. Axes of size one, such as a network's batch, are dropped.
 */
public final class Npy {
  private static final String MAGIC = "\223NUMPY";
  private static final int MAX_HEADER = 1 << 16;
  private static final Pattern TYPE = Pattern.compile("'descr': *'([^']*)'");
  private static final Pattern SHAPE = Pattern.compile("'shape': *(\\([^)]*\\))");
  private static final Pattern AXIS = Pattern.compile("[-0-9]+");
  private static final Pattern BY_COLUMN = Pattern.compile("'fortran_order': *True");

  private Npy() {}

  /** Whether an array is next in {@code in}. It reads nothing. */
  public static boolean isNext(KaldiInput in) {
    return Inputs.startsWith(in.peek(MAGIC.length()), MAGIC);
  }

  /** Reads the header, and tells whether it gives floats on two or more axes. */
  static boolean holdsFloatRows(KaldiInput in) {
    String header = readHeader(in);
    Matcher type = TYPE.matcher(header);
    return type.find()
        && type.group(1).matches(".f[0-9]+")
        && axes(in, field(in, SHAPE, header)).size() >= 2;
  }

  private static String readHeader(KaldiInput in) {
    if (!isNext(in)) {
      throw in.error("this is not a NumPy array");
    }
    in.pass(MAGIC.length());
    int version = in.readBuffer(2).get();
    int length = version == 1 ? in.readBuffer(Character.BYTES).getChar() : in.readRawInt();
    if (version < 1 || version > 3 || length > MAX_HEADER) {
      throw in.error("the .npy header is damaged, or of an unknown version");
    }
    return new String(in.readBytes(length), StandardCharsets.ISO_8859_1);
  }

  /** The sizes of the axes, less the first ones of size one while more than two are left. */
  private static List<Long> axes(KaldiInput in, String shape) {
    List<Long> axes = new ArrayList<>();
    for (Matcher axis = AXIS.matcher(shape); axis.find(); ) {
      if (!axis.group().matches("[0-9]{1,18}")) {
        throw in.unexpected(shape, "the sizes of an array");
      }
      axes.add(Long.valueOf(axis.group()));
    }
    while (axes.size() > 2 && axes.contains(1L)) {
      axes.remove(axes.indexOf(1L));
    }
    return axes;
  }

  static Matrix read(KaldiInput in) {
    String header = readHeader(in);
    String type = field(in, TYPE, header);
    if (!type.matches("[<>]f[248]")) {
      throw in.unexpected(type, "an array of float16, float32 or float64");
    }
    String shape = field(in, SHAPE, header);
    List<Long> axes = axes(in, shape);
    if (axes.size() != 2) {
      throw in.unexpected(shape, "one utterance, of the shape (frames, columns)");
    }
    long rows = axes.get(0);
    long columns = axes.get(1);
    StoredRows.checkShape(in, rows, columns);
    int size = type.charAt(2) - '0';
    ByteOrder order = type.charAt(0) == '<' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    StoredRows.Decoder numbers =
        switch (size) {
          case Float.BYTES -> StoredRows::floats;
          case Double.BYTES -> StoredRows::doubles;
          default -> Npy::halves;
        };
    StoredRows.Decoder decoder = (row, out, count) -> numbers.decode(row.order(order), out, count);
    if (rows == 0 || !BY_COLUMN.matcher(header).find()) {
      return new StoredRows(in, (int) rows, (int) columns, size, decoder);
    }
    return new StoredRows(in, (int) columns, (int) rows, size, decoder).transposed();
  }

  private static String field(KaldiInput in, Pattern pattern, String header) {
    Matcher field = pattern.matcher(header);
    if (!field.find()) {
      throw in.error("the .npy header does not describe a plain array");
    }
    return field.group(1);
  }

  /** Moved to a float's place, a half's bits are its value times 2^-112, subnormals included. */
  private static void halves(ByteBuffer row, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      int half = row.getChar();
      int special = (half & 0x7c00) == 0x7c00 ? 0x7f800000 : 0;
      int bits = ((half & 0x8000) << 16) | ((half & 0x7fff) << 13) | special;
      out[i] = Float.intBitsToFloat(bits) * 0x1p112f;
    }
  }
}
