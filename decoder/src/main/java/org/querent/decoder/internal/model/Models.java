package org.querent.decoder.internal.model;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.sphinx.SphinxModel;
import org.querent.io.Progress;
import org.querent.io.QuerentException;

/** Opens any kind of model. */
public final class Models {
  private static final String BUILT_IN = "built-in";

  private Models() {}

  /**
   * Tells the kind by the files in the folder.
   *
   * @param folder null or {@code built-in} for the built-in model
   * @param smallLm for a Kaldi folder, the LM inside its graph; for an acoustic model without a
   *     graph, the LM to build one from
   */
  public static Model open(@Nullable Path folder, @Nullable Path smallLm, Progress progress) {
    return open(folder, smallLm, CtcOptions.NONE, null, progress);
  }

  /** As above. A CTC model without a small LM makes its graph from {@code largeLm}. */
  public static Model open(
      @Nullable Path folder,
      @Nullable Path smallLm,
      CtcOptions ctc,
      @Nullable LargeLm largeLm,
      Progress progress) {
    if (CtcGraphs.isMeant(folder, ctc)) {
      return new CtcGraphs(folder, ctc, progress).cached(smallLm, largeLm);
    }
    if (!ctc.equals(CtcOptions.NONE)) {
      throw new QuerentException(
          folder == null ? "the built-in model" : folder,
          "tokens, a lexicon, a blank, a separator, a spelling cost and a frame shift are for a CTC"
              + " model that has no graph yet; 'querent graph' takes them too");
    }
    if (folder == null || isBuiltIn(folder)) {
      return SphinxGraphs.cached(null, smallLm, progress);
    }
    if (SphinxModel.isIn(folder)) {
      return SphinxGraphs.cached(folder, smallLm, progress);
    }
    if (!Files.isDirectory(folder)) {
      throw noFolder(folder);
    }
    if (GraphFolder.holdsGraph(folder)) {
      if (smallLm != null) {
        progress.warn(folder + " remembers its own small LM, so " + smallLm + " is not used");
      }
      return CtcFolder.holdsCtcGraph(folder)
          ? CtcFolder.open(folder, largeLm == null, progress)
          : new GraphFolder(folder, null, progress);
    }
    return new KaldiFolder(folder, smallLm, progress);
  }

  static boolean isBuiltIn(Path folder) {
    return folder.toString().equals(BUILT_IN) && !Files.exists(folder);
  }

  static QuerentException noFolder(Path folder) {
    return new QuerentException(
        folder, Files.exists(folder) ? "a model is a folder, not a file" : "no such folder");
  }
}
