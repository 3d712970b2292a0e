package org.querent.decoder.internal.lattice.format;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.function.IntFunction;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.Scales;

/** Encodes a lattice in HTK's standard lattice format, with words on links and natural logs. */
final class SlfEncoder {
  private SlfEncoder() {}

  /** State s lies at {@code frames[s]}. */
  static byte[] encode(
      String id,
      Lattice lattice,
      IntFunction<String> words,
      Scales scales,
      int[] frames,
      double frameSeconds) {
    StringBuilder out = new StringBuilder("VERSION=1.0\nUTTERANCE=" + SlfFields.escape(id));
    out.append("\nlmscale=").append((float) (1 / scales.acoustic()));
    out.append(" wdpenalty=").append((float) (0 - scales.wordPenalty() / scales.acoustic()));
    if (!lattice.isEmpty()) {
      out.append("\nstart=0 end=").append(lattice.end());
    }
    out.append("\nN=").append(lattice.stateCount()).append(" L=").append(lattice.arcCount());
    for (int state = 0; state < lattice.stateCount(); state++) {
      BigDecimal seconds = BigDecimal.valueOf(Math.round(frames[state] * frameSeconds * 1e3), 3);
      out.append("\nI=").append(state).append(" t=").append(seconds.toPlainString());
    }
    for (int state = 0; state < lattice.end(); state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        int word = lattice.word(arc);
        out.append("\nJ=").append(arc).append(" S=").append(state);
        out.append(" E=").append(lattice.target(arc));
        out.append(" W=").append(word == 0 ? "!NULL" : SlfFields.escape(words.apply(word)));
        out.append(" a=").append(0 - lattice.acousticCost(arc));
        out.append(" l=").append(0 - lattice.graphCost(arc));
      }
    }
    return out.append('\n').toString().getBytes(StandardCharsets.UTF_8);
  }
}
