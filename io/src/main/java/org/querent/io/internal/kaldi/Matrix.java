package org.querent.io.internal.kaldi;

/**
 * Rows of floats, which may lie in memory or in a file, or be computed from other rows. A matrix
 * may own scratch space, so one thread reads it at a time, and rising order is fastest.
 */
public interface Matrix {
  int rows();

  int columns();

  /** Copies a row to {@code out[0, columns())}. */
  void read(int row, float[] out);

  /** A copy of all rows. */
  default float[][] toArray() {
    float[][] all = new float[rows()][columns()];
    for (int row = 0; row < all.length; row++) {
      read(row, all[row]);
    }
    return all;
  }

  /** A copy in memory whose rows are the columns of this one. */
  default Matrix transposed() {
    float[][] turned = new float[columns()][rows()];
    float[] row = new float[columns()];
    for (int i = 0; i < rows(); i++) {
      read(i, row);
      for (int column = 0; column < row.length; column++) {
        turned[column][i] = row[column];
      }
    }
    return of(turned, rows());
  }

  /** A view of rows that are each {@code columns} long. */
  static Matrix of(float[][] rows, int columns) {
    return new Matrix() {
      @Override
      public int rows() {
        return rows.length;
      }

      @Override
      public int columns() {
        return columns;
      }

      @Override
      public void read(int row, float[] out) {
        System.arraycopy(rows[row], 0, out, 0, columns);
      }
    };
  }
}
