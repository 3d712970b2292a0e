package org.querent.decoder.internal.lattice.format;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticeBuilder;
import org.querent.io.internal.BinaryOutput;
import org.querent.wfst.internal.OpenFstHeader;

/** Encodes a value of a Kaldi lattice archive, laid out as {@link KaldiLatticeParser} explains. */
final class KaldiLatticeEncoder {
  private final Lattice lattice;
  private final boolean compact;
  private final int states;

  /** For each state, the arc that is written as its final weight, or -1. */
  private final int[] finalArc;

  KaldiLatticeEncoder(Lattice source, boolean compact) {
    this.compact = compact;
    lattice = compact || source.isEmpty() ? source : oneFrameAnArc(source);
    finalArc = new int[lattice.stateCount()];
    boolean needsEnd = false;
    for (int state = 0; state < finalArc.length; state++) {
      finalArc[state] = -1;
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        if (lattice.target(arc) == lattice.end()) {
          needsEnd |= finalArc[state] >= 0;
          finalArc[state] = arc;
        }
      }
    }
    states = needsEnd ? lattice.stateCount() : Math.max(0, lattice.end());
  }

  byte[] binary() {
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    try {
      BinaryOutput out = new BinaryOutput(head);
      OpenFstHeader.vector(compact ? "compactlattice44" : "lattice4", states > 0 ? 0 : -1, states)
          .write(out);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    int weightBytes = compact ? 12 : 8;
    long size = head.size() + states * (weightBytes + 8L);
    for (int state = 0; state < states; state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        size += (arc == finalArc[state] ? 0 : 12 + weightBytes) + (compact ? 4L * frames(arc) : 0);
      }
    }
    ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(size)).order(ByteOrder.LITTLE_ENDIAN);
    out.put(head.toByteArray());
    for (int state = 0; state < states; state++) {
      if (finalArc[state] >= 0) {
        putWeight(out, finalArc[state]);
      } else {
        float cost = state == lattice.end() ? 0 : Float.POSITIVE_INFINITY;
        out.putFloat(cost).putFloat(cost).position(out.position() + weightBytes - 8);
      }
      int arcs = lattice.firstArc(state + 1) - lattice.firstArc(state);
      out.putLong(finalArc[state] >= 0 ? arcs - 1 : arcs);
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        if (arc != finalArc[state]) {
          out.putInt(compact ? lattice.word(arc) : inputLabel(arc)).putInt(lattice.word(arc));
          putWeight(out, arc);
          out.putInt(lattice.target(arc));
        }
      }
    }
    return out.array();
  }

  byte[] text() {
    StringBuilder out = new StringBuilder("\n");
    for (int state = 0; state < states; state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        if (arc != finalArc[state]) {
          out.append(state).append('\t').append(lattice.target(arc)).append('\t');
          if (!compact) {
            out.append(inputLabel(arc)).append('\t');
          }
          appendWeight(out.append(lattice.word(arc)), arc);
        }
      }
      if (finalArc[state] >= 0) {
        appendWeight(out.append(state), finalArc[state]);
      } else if (state == lattice.end()) {
        out.append(state).append('\n');
      }
    }
    return out.append('\n').toString().getBytes(StandardCharsets.US_ASCII);
  }

  private void putWeight(ByteBuffer out, int arc) {
    out.putFloat(lattice.graphCost(arc)).putFloat(lattice.acousticCost(arc));
    if (compact) {
      int frames = frames(arc);
      out.putInt(frames);
      for (int frame = 0; frame < frames; frame++) {
        out.putInt(lattice.label(arc, frame));
      }
    }
  }

  private void appendWeight(StringBuilder out, int arc) {
    out.append('\t').append(lattice.graphCost(arc)).append(',').append(lattice.acousticCost(arc));
    if (compact) {
      out.append(',');
      for (int frame = 0; frame < frames(arc); frame++) {
        out.append(frame == 0 ? "" : "_").append(lattice.label(arc, frame));
      }
    }
    out.append('\n');
  }

  private int frames(int arc) {
    return labelledFrames(lattice, arc);
  }

  private int inputLabel(int arc) {
    return frames(arc) == 0 ? 0 : lattice.label(arc, 0);
  }

  /** Kaldi has no way to hold a frame without its transition id. */
  private static int labelledFrames(Lattice lattice, int arc) {
    return lattice.frames(arc) > 0 && lattice.label(arc, 0) == 0 ? 0 : lattice.frames(arc);
  }

  /** Spreads each string over a chain of arcs, the first of which has the word and the costs. */
  private static Lattice oneFrameAnArc(Lattice lattice) {
    LatticeBuilder builder = new LatticeBuilder();
    int fresh = lattice.stateCount();
    for (int state = 0; state < lattice.end(); state++) {
      for (int arc = lattice.firstArc(state); arc < lattice.firstArc(state + 1); arc++) {
        int frames = labelledFrames(lattice, arc);
        int to = frames > 1 ? fresh++ : lattice.target(arc);
        int label = frames > 0 ? lattice.label(arc, 0) : 0;
        builder.addArc(
            state, to, label, lattice.word(arc), lattice.graphCost(arc), lattice.acousticCost(arc));
        for (int frame = 1; frame < frames; frame++) {
          int from = to;
          to = frame + 1 < frames ? fresh++ : lattice.target(arc);
          builder.addArc(from, to, lattice.label(arc, frame), 0, 0, 0);
        }
      }
    }
    builder.addFinal(lattice.end(), 0, 0);
    return builder.build();
  }
}
