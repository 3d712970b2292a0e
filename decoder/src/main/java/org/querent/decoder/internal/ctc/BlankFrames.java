package org.querent.decoder.internal.ctc;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.search.SearchOptions;

/**
 * Spares the search the frames that are almost surely blank: those in which every other token
 * trails by most of the beam on its score alone. Each frame is judged by itself, so chunks do not
 * matter.
 *
 * <p>The first of a run is searched with the blank as its only token, which keeps the tokens around
 * it apart. After that every path loops on the blank at the same cost, so the rest are left out,
 * and put back into the path that is found.
 */
public final class BlankFrames {
  /**
   * The graph and the LM add their own costs to a token, so it need not trail by the whole beam.
   */
  private static final float SHARE_OF_BEAM = 0.75f;

  private final int blank;
  private final float margin;
  private final boolean skips;

  /** For each frame that was left out, the number of frames searched before it. */
  private final IntArrayList skipped = new IntArrayList();

  private double skippedCost;
  private int searched;
  private boolean inRun;

  /** Without {@code skips}, as a lattice needs, all frames are searched to the same effect. */
  public BlankFrames(SearchOptions options, boolean skips) {
    this.blank = options.blank();
    this.margin = SHARE_OF_BEAM * options.beam() / options.acousticScale();
    this.skips = skips;
  }

  public void begin() {
    skipped.clear();
    skippedCost = 0;
    searched = 0;
    inRun = false;
  }

  /** Whether the frame is to be searched. Its scores may be changed for that. */
  public boolean admit(float[] scores) {
    boolean isBlank = blank != SearchOptions.NO_BLANK && isBlank(scores);
    if (isBlank && inRun && skips) {
      skipped.add(searched);
      skippedCost -= scores[blank];
      return false;
    }
    if (isBlank) {
      Arrays.fill(scores, 0, blank, Float.NEGATIVE_INFINITY);
      Arrays.fill(scores, blank + 1, scores.length, Float.NEGATIVE_INFINITY);
    }
    inRun = isBlank;
    searched++;
    return true;
  }

  private boolean isBlank(float[] scores) {
    float limit = scores[blank] - margin;
    for (int token = 0; token < scores.length; token++) {
      if (!(scores[token] < limit) && token != blank) {
        return false;
      }
    }
    return true;
  }

  /** The search's path with a label for every frame. */
  public LatticePath restore(LatticePath path) {
    if (skipped.isEmpty()) {
      return path;
    }
    int[] labels = new int[searched + skipped.size()];
    int[] wordFrames = path.wordFrames().clone();
    for (int frame = 0, gaps = 0, word = 0; frame <= searched; frame++) {
      for (; gaps < skipped.size() && skipped.getInt(gaps) == frame; gaps++) {
        labels[frame + gaps] = Labels.inside(blank);
      }
      for (; word < wordFrames.length && path.wordFrames()[word] == frame; word++) {
        wordFrames[word] += gaps;
      }
      if (frame < searched) {
        labels[frame + gaps] = path.labels()[frame];
      }
    }
    double acoustic = path.acousticCost() + skippedCost;
    return new LatticePath(
        path.words(), wordFrames, labels, path.graphCost(), acoustic, path.reachedFinal());
  }
}
