package org.querent.io.internal.kaldi;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.querent.io.QuerentException;

/** Reads a matrix in any of Kaldi's forms, or NumPy's: float, double, compressed or text. */
public final class MatrixReader implements ValueReader<Matrix> {
  public static final MatrixReader INSTANCE = new MatrixReader();

  private static final Pattern SPAN = Pattern.compile("([0-9]{1,9}):([0-9]{1,9})");

  /** Segment times are rounded, so Kaldi lets a range end this many rows after the last. */
  private static final int SPARE_ROWS = 3;

  private MatrixReader() {}

  @Override
  public Matrix read(KaldiInput in) {
    if (!in.binary()) {
      if (Npz.isNext(in)) {
        return new Npz(in).single();
      }
      return Npy.isNext(in) ? Npy.read(in) : readText(in);
    }
    String kind = in.readToken();
    return switch (kind) {
      case "FM" -> new StoredRows(in, in.readInt(), in.readInt(), Float.BYTES, StoredRows::floats);
      case "DM" ->
          new StoredRows(in, in.readInt(), in.readInt(), Double.BYTES, StoredRows::doubles);
      case "CM", "CM2", "CM3" -> CompressedMatrix.read(in, kind);
      default -> throw in.unexpected(kind, "a matrix");
    };
  }

  /** Reads a vector of floats or doubles, binary or text. */
  public static float[] readVector(KaldiInput in) {
    if (!in.binary()) {
      float[][] rows = readText(in).toArray();
      if (rows.length > 1) {
        throw in.error("expected a vector, found a matrix");
      }
      return rows.length == 0 ? new float[0] : rows[0];
    }
    String kind = in.readToken();
    boolean wide = kind.equals("DV");
    if (!wide && !kind.equals("FV")) {
      throw in.unexpected(kind, "a vector");
    }
    int count = in.readInt();
    ByteBuffer bytes = in.readBuffer((long) count * (wide ? Double.BYTES : Float.BYTES));
    float[] vector = new float[count];
    StoredRows.Decoder decoder = wide ? StoredRows::doubles : StoredRows::floats;
    decoder.decode(bytes, vector, count);
    return vector;
  }

  /** Text is {@code [}, a line for each row, and {@code ]}. */
  private static Matrix readText(KaldiInput in) {
    if (in.skipSpace() != '[') {
      throw in.unexpected(in.readToken(), "a matrix");
    }
    in.pass(1);
    List<float[]> rows = new ArrayList<>();
    float[] row = new float[64];
    int count = 0;
    for (boolean closed = false; !closed; ) {
      int c = in.peek();
      if (c == ']' || c == ';' || KaldiInput.isSpace(c)) {
        in.pass(1);
        closed = c == ']';
      } else {
        String token = in.readToken();
        closed = token.endsWith("]");
        row = count < row.length ? row : Arrays.copyOf(row, 2 * count);
        row[count++] = in.parseFloat(closed ? token.substring(0, token.length() - 1) : token);
      }
      if (count > 0 && (closed || c == '\n' || c == '\r' || c == ';')) {
        if (!rows.isEmpty() && count != rows.get(0).length) {
          throw in.error("a row has " + count + " numbers, and the first " + rows.get(0).length);
        }
        rows.add(Arrays.copyOf(row, count));
        count = 0;
      }
    }
    return Matrix.of(rows.toArray(new float[0][]), rows.isEmpty() ? 0 : rows.get(0).length);
  }

  /** A range is {@code first:last} or {@code :} for the rows, then perhaps for the columns. */
  @Override
  public Matrix select(Matrix whole, String range, String source) {
    int comma = range.indexOf(',');
    int[] rows = span(comma < 0 ? range : range.substring(0, comma), whole.rows(), SPARE_ROWS);
    int[] columns = span(comma < 0 ? ":" : range.substring(comma + 1), whole.columns(), 0);
    if (rows.length == 0 || columns.length == 0) {
      throw new QuerentException(
          source,
          "the range does not fit " + whole.rows() + " rows and " + whole.columns() + " columns");
    }
    return new Part(whole, rows[0], rows[1], columns[0], columns[1], new float[whole.columns()]);
  }

  /** The start and length, or nothing if the text names no part of {@code size}. */
  private static int[] span(String text, int size, int spare) {
    if (text.equals(":")) {
      return new int[] {0, size};
    }
    Matcher span = SPAN.matcher(text);
    if (!span.matches()) {
      return new int[0];
    }
    int first = Integer.parseInt(span.group(1));
    int last = Integer.parseInt(span.group(2));
    return first > last || first >= size || last - spare >= size
        ? new int[0]
        : new int[] {first, Math.min(last + 1, size) - first};
  }

  private record Part(Matrix whole, int top, int rows, int left, int columns, float[] scratch)
      implements Matrix {
    @Override
    public void read(int row, float[] out) {
      whole.read(top + row, scratch);
      System.arraycopy(scratch, left, out, 0, columns);
    }
  }
}
