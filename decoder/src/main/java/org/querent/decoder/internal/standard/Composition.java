package org.querent.decoder.internal.standard;

import java.nio.file.Path;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.io.Progress;
import org.querent.lm.LanguageModel;
import org.querent.lm.LanguageModels;
import org.querent.lm.LoadOptions;

/**
 * How the two LMs are composed with a graph or lattice. No choice changes a cost.
 *
 * @param cached whether the arc cache and the lookup caches are on
 */
public record Composition(Form form, boolean cached) {
  public static final Composition DEFAULT = new Composition(Form.QUERY, true);

  /** The form in which an LM is held. */
  public enum Form {
    /** N-grams that are queried in a mapped file. */
    QUERY,
    /** A back-off WFST in memory. */
    STANDARD
  }

  public LanguageModel open(Path lm, LoadOptions options, Progress progress) {
    return form == Form.QUERY
        ? LanguageModels.open(lm, options, progress)
        : BackoffFiles.open(lm, options, progress);
  }

  /** A correction for one thread. */
  public Correction newCorrection(LmPair pair) {
    return cached ? pair.newCorrection() : pair.newUncachedCorrection();
  }
}
