package org.querent.decoder.internal.stream;

import java.util.BitSet;
import java.util.function.DoubleSupplier;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.results.TimedWord;

/**
 * Finds pauses on the search's best path, and says which of them are good places to stop. The path
 * knows more than the signal's energy does, and stored scores have nothing else.
 *
 * @param silence the input labels that are no speech
 * @param frameShift the seconds from one frame to the next
 */
public record Pauses(BitSet silence, double frameShift) {
  /** An utterance is not cut before this many seconds, so ordinary ones are searched whole. */
  public static final double EARLIEST_CUT = 40;

  /** The pause that a search is cut at, while there is time to wait for one. */
  public static final double CUT_PAUSE = 0.3;

  /** The pause that ends a live utterance, unless its user wants another. */
  public static final double ENDPOINT_PAUSE = 0.5;

  /** An utterance begins to look for its endpoint in shorter pauses after this many seconds. */
  public static final double LONG_UTTERANCE = 20;

  /** The seconds in which the pause that is asked for shrinks to nothing. */
  private static final double PATIENCE = 15;

  /** The seconds after those in which any end of a word will do. Then any frame will. */
  private static final double LAST_CHANCE = 5;

  /** An end that costs more is within a word or a phrase of a grammar: no LM doubts one so much. */
  private static final double PLAUSIBLE_END = 12;

  /** There a pause must be this many times as long. */
  private static final double HESITATION = 4;

  public static Pauses of(SearchGraph graph, AcousticModel model) {
    return new Pauses(graph.labelsOf(model.silencePdfs()), model.frameShift());
  }

  /** The frames of silence that a path ends with. */
  public int trailingFrames(LatticePath path) {
    int[] labels = path.labels();
    int speechEnd = labels.length;
    while (speechEnd > 0 && silence.get(labels[speechEnd - 1])) {
      speechEnd--;
    }
    return labels.length - speechEnd;
  }

  public double seconds(long frames) {
    return TimedWord.rounded(frames * frameShift);
  }

  /**
   * Whether to stop here. The longer a stop is overdue, the less is asked of the place.
   *
   * @param pause the seconds of silence up to here
   * @param wanted the pause to ask for at first
   * @param overdue in seconds, and negative while there is no hurry
   * @param costOfEnding what it would cost the best path to end here
   */
  public static boolean isPlaceToStop(
      double pause, double wanted, double overdue, DoubleSupplier costOfEnding) {
    if (overdue >= PATIENCE) {
      double urgency = (overdue - PATIENCE) / LAST_CHANCE;
      return urgency >= 1 || costOfEnding.getAsDouble() <= urgency * PLAUSIBLE_END;
    }
    double needed = wanted * (1 - Math.max(0, overdue) / PATIENCE);
    return pause >= HESITATION * wanted
        || (pause >= needed && costOfEnding.getAsDouble() <= PLAUSIBLE_END);
  }
}
