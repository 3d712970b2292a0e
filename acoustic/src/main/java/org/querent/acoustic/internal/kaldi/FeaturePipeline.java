package org.querent.acoustic.internal.kaldi;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.features.LinearMap;
import org.querent.acoustic.internal.features.Moments;
import org.querent.acoustic.internal.features.Settings;
import org.querent.acoustic.internal.features.TimeFilters;
import org.querent.io.internal.kaldi.KaldiInput;
import org.querent.io.internal.kaldi.Matrix;
import org.querent.io.internal.kaldi.MatrixReader;

/**
 * What Kaldi's decoding scripts do to raw features: normalize them as cmvn_opts says, and then
 * splice and project them if there is a final.mat, or else add deltas.
 */
public final class FeaturePipeline {
  private static final int MAX_CONTEXT = 100;

  private final boolean subtractMean;
  private final boolean divideByDeviation;
  private final TimeFilters context;
  private final @Nullable LinearMap projection;

  /** Reads the settings that lie beside a final.mdl. */
  public FeaturePipeline(Path folder) {
    Settings cmvn = Settings.kaldi(folder.resolve("cmvn_opts"));
    subtractMean = cmvn.flag("norm-means", true);
    divideByDeviation = cmvn.flag("norm-vars", false);
    if (divideByDeviation && !subtractMean) {
      throw cmvn.error("norm-vars", "needs --norm-means=true");
    }
    cmvn.rejectOthers();
    Path matrix = folder.resolve("final.mat");
    projection = Files.exists(matrix) ? readProjection(matrix) : null;
    Settings options =
        Settings.kaldi(folder.resolve(projection == null ? "delta_opts" : "splice_opts"));
    context =
        projection == null
            ? TimeFilters.deltas(
                options.integer("delta-order", 2, 0, 10),
                options.integer("delta-window", 2, 1, MAX_CONTEXT))
            : TimeFilters.splice(
                options.integer("left-context", 4, 0, MAX_CONTEXT),
                options.integer("right-context", 4, 0, MAX_CONTEXT));
    options.rejectOthers();
  }

  private static LinearMap readProjection(Path file) {
    try (KaldiInput in = KaldiInput.open(file)) {
      in.readHeader();
      Features rows = Features.of(MatrixReader.INSTANCE.read(in), file.toString());
      if (rows.rows().length == 0) {
        throw in.error("the matrix is empty");
      }
      return new LinearMap(
          rows.rows().length, rows.width(), (row, column) -> rows.rows()[row][column]);
    }
  }

  boolean normalizes() {
    return subtractMean;
  }

  /** The frames on each side that a final frame depends on. */
  int reach() {
    return Math.max(context.before(), context.taps()[0].length - 1 - context.before());
  }

  /** The width of raw features that end up {@code finalWidth} wide, or 0 if there is none. */
  int rawWidth(int finalWidth) {
    int copies = context.taps().length;
    if (projection == null) {
      return finalWidth % copies == 0 ? finalWidth / copies : 0;
    }
    // An affine projection has one more column.
    boolean fits = projection.outputs() == finalWidth && projection.inputs() % copies <= 1;
    return fits ? projection.inputs() / copies : 0;
  }

  /** The final features, normalized by a speaker's moments or else by their own. */
  public Matrix apply(Features raw, @Nullable Moments speaker) {
    Matrix normalized = raw.matrix();
    if (subtractMean) {
      normalized = (speaker == null ? new Moments(raw) : speaker).normalize(raw, divideByDeviation);
    }
    Matrix stacked = context.apply(normalized);
    return projection == null ? stacked : projection.apply(stacked);
  }
}
