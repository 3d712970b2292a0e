package org.querent.decoder.internal.lattice.format;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticeBuilder;
import org.querent.decoder.internal.lattice.LatticeException;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.LineReader;
import org.querent.io.internal.kaldi.KaldiInput;
import org.querent.wfst.internal.OpenFstHeader;

/**
 * Parses one value of a Kaldi lattice archive. Damage to the file is thrown at once, and a fault of
 * the lattice itself only by {@link #build}, so that the archive can be read on.
 *
 * <p>The binary form is an OpenFst vector file: for each state its final weight and a 64-bit count
 * of arcs, and for each arc its two labels, weight and target. A weight is the graph and the
 * acoustic cost; in a compact lattice a counted string of transition ids follows, and both labels
 * are the word. The text form has OpenFst's lines, with weights as {@code graph,acoustic} or {@code
 * graph,acoustic,1_2_3}, and ends with an empty line.
 */
final class KaldiLatticeParser {
  private static final int LABELS_AT_ONCE = 1 << 12;

  private final KaldiInput in;
  private final LatticeBuilder builder = new LatticeBuilder();
  private boolean hasStates;
  private boolean hasFinal;

  // The weight that was read last.
  private float graph;
  private float acoustic;
  private int[] labels = new int[64];
  private int labelCount;

  KaldiLatticeParser(KaldiInput in) {
    this.in = in;
    if (in.peek() == 0xd6) {
      readBinary();
    } else {
      readText();
    }
  }

  Lattice build() {
    Lattice lattice = builder.build();
    if (lattice.isEmpty()) {
      throw new LatticeException(
          !hasStates
              ? "the lattice is empty"
              : hasFinal
                  ? "no path of the lattice reaches a final state"
                  : "the lattice has no final state");
    }
    return lattice;
  }

  private void readBinary() {
    OpenFstHeader header;
    try {
      header = OpenFstHeader.read(in);
    } catch (IOException e) {
      throw in.error(IoErrors.describe(e));
    }
    String type = header.arcType();
    boolean compact = type.equals("compactlattice44") || type.equals("compactlattice84");
    if (!header.fstType().equals("vector") || !(compact || type.matches("lattice[48]"))) {
      throw in.error("this is a " + header.fstType() + " FST of " + type + " arcs, not a lattice");
    }
    long states = header.stateCount();
    if (states < 0 || states > 1 << 30 || header.start() < -1 || header.start() >= states) {
      throw in.error("the lattice's header is damaged");
    }
    for (int tables = Integer.bitCount(header.flags() & 3); tables > 0; tables--) {
      skipSymbols();
    }
    hasStates = header.start() >= 0;
    builder.setStart((int) (hasStates ? header.start() : states));
    boolean doubles = type.contains("8");
    for (int state = 0; state < states; state++) {
      readWeight(compact, doubles);
      addFinal(state);
      long arcs = in.readRawLong();
      if (arcs < 0) {
        throw in.error("a state cannot have " + arcs + " arcs");
      }
      for (; arcs > 0; arcs--) {
        int label = checked(in.readRawInt());
        int word = checked(in.readRawInt());
        readWeight(compact, doubles);
        int target = in.readRawInt();
        if (target < 0 || target >= states) {
          throw in.error("an arc leads to state " + target + " of " + states);
        }
        if (compact) {
          builder.addArc(state, target, word, graph, acoustic, labels, 0, labelCount);
        } else {
          builder.addArc(state, target, label, word, graph, acoustic);
        }
      }
    }
  }

  /** A magic number, a name, the next free id, and a count of pairs of a symbol and an id. */
  private void skipSymbols() {
    in.readRawInt();
    in.readBytes(in.readRawInt());
    in.readRawLong();
    for (long count = in.readRawLong(); count > 0; count--) {
      in.readBytes(in.readRawInt());
      in.readRawLong();
    }
  }

  private void readWeight(boolean compact, boolean doubles) {
    graph = doubles ? (float) Double.longBitsToDouble(in.readRawLong()) : in.readRawFloat();
    acoustic = doubles ? (float) Double.longBitsToDouble(in.readRawLong()) : in.readRawFloat();
    labelCount = compact ? in.readRawInt() : 0;
    if (labelCount < 0) {
      throw in.error("an arc cannot have " + labelCount + " frames");
    }
    // Memory grows as the labels arrive, because the count may be a lie.
    for (int at = 0; at < labelCount; at += LABELS_AT_ONCE) {
      int count = Math.min(LABELS_AT_ONCE, labelCount - at);
      if (at + count > labels.length) {
        labels = Arrays.copyOf(labels, 2 * (at + count));
      }
      in.readRawInts(labels, at, count);
      for (int i = at; i < at + count; i++) {
        checked(labels[i]);
      }
    }
  }

  private void addFinal(int state) {
    if (graph != Float.POSITIVE_INFINITY && acoustic != Float.POSITIVE_INFINITY) {
      hasFinal = true;
      builder.addArc(state, LatticeBuilder.END, 0, graph, acoustic, labels, 0, labelCount);
    }
  }

  private void readText() {
    String line = in.readLine();
    if (line != null && !line.isBlank()) {
      throw in.unexpected(line, "a lattice of Kaldi or HTK");
    }
    Int2IntOpenHashMap states = new Int2IntOpenHashMap();
    BitSet described = new BitSet();
    for (line = in.readLine(); line != null && !line.isBlank(); line = in.readLine()) {
      List<String> fields = LineReader.fields(line);
      int size = fields.size();
      // A line of four is an arc with a weight, or one with two labels and none.
      boolean weighted = size == 2 || size == 5 || (size == 4 && fields.get(3).contains(","));
      if (size > 5) {
        throw in.unexpected(line, "an arc or a final state");
      }
      parseWeight(weighted ? fields.get(size - 1) : "0,0");
      int from = state(states, fields.get(0));
      described.set(from);
      hasStates = true;
      if (size <= 2) {
        addFinal(from);
        continue;
      }
      int to = state(states, fields.get(1));
      int first = checked(in.parseInt(fields.get(2)));
      if (size - (weighted ? 1 : 0) == 3) {
        builder.addArc(from, to, first, graph, acoustic, labels, 0, labelCount);
      } else if (labelCount == 0) {
        builder.addArc(from, to, first, checked(in.parseInt(fields.get(3))), graph, acoustic);
      } else {
        throw in.unexpected(line, "one label before a weight with transition ids");
      }
    }
    // People leave out the last empty line, but then no arc leads to a state that never comes.
    if (line == null && (!hasStates || described.cardinality() < states.size())) {
      throw in.error("the file is cut short");
    }
  }

  private int state(Int2IntOpenHashMap states, String field) {
    int number = checked(in.parseInt(field));
    states.putIfAbsent(number, states.size());
    return states.get(number);
  }

  private void parseWeight(String field) {
    String[] parts = field.split(",", -1);
    if (parts.length < 2 || parts.length > 3) {
      throw in.unexpected(field, "a weight such as 1.5,20.25");
    }
    graph = in.parseFloat(parts[0]);
    acoustic = in.parseFloat(parts[1]);
    labelCount = 0;
    if (parts.length == 3 && !parts[2].isEmpty()) {
      String[] string = parts[2].split("_", -1);
      labels = string.length > labels.length ? new int[2 * string.length] : labels;
      for (String label : string) {
        labels[labelCount++] = checked(in.parseInt(label));
      }
    }
  }

  private int checked(int number) {
    if (number < 0) {
      throw in.error("a state or label cannot be " + number);
    }
    return number;
  }
}
