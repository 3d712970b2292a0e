package org.querent.acoustic.internal.sphinx;

import java.nio.file.Path;
import java.util.Arrays;
import org.querent.acoustic.internal.gaussian.Gaussian;
import org.querent.acoustic.internal.gaussian.TiedMixtures;
import org.querent.io.QuerentException;

/**
 * The files means and variances of a Sphinx model.
 *
 * @param widths the dimensions of each stream
 * @param gaussians by stream, codebook and density
 */
record Codebooks(int[] widths, Gaussian[][][] gaussians) {
  private static final float VARIANCE_FLOOR = 1e-4f;

  /** The values run by codebook, stream, density and dimension. */
  private record Stored(int codebooks, int densities, int[] widths, float[] values) {}

  static Codebooks read(Path folder) {
    Stored means = parse(folder.resolve("means"));
    Stored variances = parse(folder.resolve("variances"));
    if (means.codebooks() != variances.codebooks()
        || means.densities() != variances.densities()
        || !Arrays.equals(means.widths(), variances.widths())) {
      throw new QuerentException(folder, "means and variances differ in shape");
    }
    float[] floored = variances.values();
    for (int i = 0; i < floored.length; i++) {
      floored[i] = Math.max(floored[i], VARIANCE_FLOOR);
    }
    int[] widths = means.widths();
    Gaussian[][][] gaussians = new Gaussian[widths.length][means.codebooks()][means.densities()];
    int offset = 0;
    for (int book = 0; book < means.codebooks(); book++) {
      for (int stream = 0; stream < widths.length; stream++) {
        for (int density = 0; density < means.densities(); density++) {
          gaussians[stream][book][density] = new Gaussian(means.values(), floored, offset, 0);
          offset += widths[stream];
        }
      }
    }
    return new Codebooks(widths, gaussians);
  }

  private static Stored parse(Path file) {
    return BinaryFile.parseArray(
        file,
        in -> {
          int codebooks = in.getInt();
          int streams = in.getInt();
          int densities = in.getInt();
          if (streams < 1 || streams > TiedMixtures.MAX_STREAMS) {
            throw new QuerentException(file, "a model cannot have " + streams + " streams");
          }
          int[] widths = new int[streams];
          int total = 0;
          for (int i = 0; i < streams; i++) {
            widths[i] = in.getInt();
            if (widths[i] < 1) {
              throw new QuerentException(file, "a stream has no dimensions");
            }
            total = Math.addExact(total, widths[i]);
          }
          float[] values = BinaryFile.floats(file, in, codebooks, densities, total);
          return new Stored(codebooks, densities, widths, values);
        });
  }
}
