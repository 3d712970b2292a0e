package org.querent.io.internal.kaldi;

import java.nio.ByteBuffer;

/**
 * Kaldi's compressed matrices. Each starts with a float minimum, a float range, and the numbers of
 * rows and columns. CM2 and CM3 then hold the rows, as 16-bit or 8-bit steps of that range. CM
 * holds four 16-bit quantiles for each column, and then the columns, each byte of which lies on the
 * line between two quantiles: codes 0, 64, 192 and 255 are the quantiles themselves.
 */
final class CompressedMatrix implements Matrix {
  private static final int QUANTILES = 4;
  private static final double SHORT_STEP = 1.0 / 65535;
  private static final double BYTE_STEP = 1.0 / 255;

  private final int rows;
  private final float[] quantiles;
  private final byte[][] codes;

  private CompressedMatrix(KaldiInput in, float min, float range, int rows, int columns) {
    StoredRows.checkShape(in, rows, columns);
    this.rows = rows;
    ByteBuffer header = in.readBuffer((long) columns * QUANTILES * Character.BYTES);
    quantiles = new float[columns * QUANTILES];
    for (int i = 0; i < quantiles.length; i++) {
      quantiles[i] = min + range * (float) SHORT_STEP * header.getChar();
    }
    codes = new byte[columns][];
    for (int column = 0; column < columns; column++) {
      codes[column] = in.readBytes(rows);
    }
  }

  /** Reads what follows the token {@code kind}. */
  static Matrix read(KaldiInput in, String kind) {
    float min = in.readRawFloat();
    float range = in.readRawFloat();
    int rows = in.readRawInt();
    int columns = in.readRawInt();
    if (kind.equals("CM")) {
      // Kaldi writes an empty matrix with four more zero bytes than it reads back.
      if (rows == 0 && columns == 0 && in.peek() == 0) {
        in.pass(Integer.BYTES);
      }
      return new CompressedMatrix(in, min, range, rows, columns);
    }
    boolean wide = kind.equals("CM2");
    float step = (float) (range * (wide ? SHORT_STEP : BYTE_STEP));
    return new StoredRows(
        in,
        rows,
        columns,
        wide ? Character.BYTES : 1,
        (row, out, count) -> {
          for (int i = 0; i < count; i++) {
            out[i] = min + (wide ? row.getChar() : row.get() & 0xff) * step;
          }
        });
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return codes.length;
  }

  @Override
  public void read(int row, float[] out) {
    for (int column = 0; column < codes.length; column++) {
      int code = codes[column][row] & 0xff;
      int at = column * QUANTILES;
      if (code <= 64) {
        out[column] = between(at, code, 1.0 / 64);
      } else if (code <= 192) {
        out[column] = between(at + 1, code - 64, 1.0 / 128);
      } else {
        out[column] = between(at + 2, code - 192, 1.0 / 63);
      }
    }
  }

  private float between(int at, int steps, double step) {
    float span = (quantiles[at + 1] - quantiles[at]) * steps;
    return (float) (quantiles[at] + span * step);
  }
}
