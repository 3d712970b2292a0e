package org.querent.decoder.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.querent.io.QuerentException;
import org.querent.wfst.Fst;

/** Checks an FST and lays it out as a {@link SearchGraph}. Unreachable states are dropped. */
public final class GraphLayout {
  /** The version of the files that {@link #write} makes. */
  public static final int VERSION = SearchGraph.FORMAT.version();

  /** One mapped buffer holds the graph. */
  private static final long MAX_INTS = (1L << 29) - 64;

  private final Fst fst;
  private final Object source;
  private final LabelCodes codes;
  private final int[] ids;
  private final IntArrayList plainArcs = new IntArrayList();
  private final IntArrayList wordArcs = new IntArrayList();
  private final IntArrayList emptyArcs = new IntArrayList();
  private int selfLoop;

  private GraphLayout(Fst fst, int[] pdfOfLabel, Object source) {
    this.fst = fst;
    this.source = source;
    this.codes = new LabelCodes(pdfOfLabel, source);
    this.ids = new int[fst.stateCount()];
    Arrays.fill(ids, -1);
  }

  /**
   * The graph on the heap.
   *
   * @param pdfOfLabel the score column of each input label from 1
   * @param source what to call the FST in a message
   */
  public static SearchGraph of(Fst fst, int[] pdfOfLabel, Object source) {
    return of(fst, pdfOfLabel, Slot.NONE, source);
  }

  /** As above, with a slot that names states of {@code fst}. */
  public static SearchGraph of(Fst fst, int[] pdfOfLabel, Slot slot, Object source) {
    return new SearchGraph(IntBuffer.wrap(new GraphLayout(fst, pdfOfLabel, source).layOut(slot)));
  }

  /** As {@link #of}, into a file for {@link SearchGraph#open}. */
  public static void write(Fst fst, int[] pdfOfLabel, Object source, Path target) {
    write(fst, pdfOfLabel, Slot.NONE, source, target);
  }

  /** As above, with a slot that names states of {@code fst}. */
  public static void write(Fst fst, int[] pdfOfLabel, Slot slot, Object source, Path target) {
    int[] ints = new GraphLayout(fst, pdfOfLabel, source).layOut(slot);
    SearchGraph.FORMAT.write(
        target,
        out -> {
          for (int value : ints) {
            out.writeInt(value);
          }
        });
  }

  /**
   * Lays out the states that {@code roots} lead to, as if they began at {@code offset} in another
   * graph.
   *
   * @param ids by state, its id in that graph or -1; those of the states laid out are filled in
   */
  static int[] continued(Fst fst, int[] pdfOfLabel, int[] roots, int[] ids, int offset) {
    GraphLayout layout = new GraphLayout(fst, pdfOfLabel, "the added words");
    System.arraycopy(ids, 0, layout.ids, 0, ids.length);
    IntArrayList order = layout.depthFirstOrder(roots);
    IntBuffer out = IntBuffer.allocate(layout.place(order, offset) - offset);
    order.forEach((int state) -> layout.writeState(state, out));
    System.arraycopy(layout.ids, 0, ids, 0, ids.length);
    return out.array();
  }

  private int[] layOut(Slot slot) {
    int wordCount = GraphChecks.check(fst, codes.labelCount(), source);
    int[] labelTables = codes.tables();
    int usedWordsAt = SearchGraph.HEADER + labelTables.length;
    IntStream returns = slot.ports().in().stream().mapToInt(Ports.Port::state);
    IntArrayList order =
        depthFirstOrder(IntStream.concat(IntStream.of(fst.start()), returns).toArray());
    moveToEnd(order, slot.ports().out());
    int end = place(order, usedWordsAt + (int) ((wordCount + 31L) / 32));
    int[] slotTable = slot.toInts(ids);
    IntBuffer out = IntBuffer.allocate(checked((long) end + slotTable.length));
    out.put(ids[fst.start()]).put(codes.shift()).put(codes.pdfCount()).put(codes.labelCount());
    out.put(wordCount).put(order.size()).put(0).put(slotTable.length == 0 ? 0 : end);
    int[] ints = out.put(labelTables).put(end, slotTable).array();
    for (int i = 0; i < order.size(); i++) {
      int state = order.getInt(i);
      writeState(state, out.position(SearchGraph.selfLoop(ids[state])));
      for (int arc = fst.firstArc(state); arc < fst.endArc(state); arc++) {
        ints[usedWordsAt + (fst.output(arc) >>> 5)] |= 1 << fst.output(arc);
        ints[6]++;
      }
    }
    return ints;
  }

  /** Siblings come next to each other, as they enter the beam together; then each one's subtree. */
  private IntArrayList depthFirstOrder(int[] roots) {
    IntArrayList order = new IntArrayList(fst.stateCount());
    IntArrayList stack = new IntArrayList();
    for (int root : roots) {
      discover(root, order, stack);
      while (!stack.isEmpty()) {
        int state = stack.popInt();
        for (int arc = fst.firstArc(state); arc < fst.endArc(state); arc++) {
          discover(fst.target(arc), order, stack);
        }
      }
    }
    return order;
  }

  private void discover(int state, IntArrayList order, IntArrayList stack) {
    if (ids[state] < 0) {
      ids[state] = 0;
      order.add(state);
      stack.add(state);
    }
  }

  /** An overlay replaces these states, and tells them from the others by one comparison. */
  private static void moveToEnd(IntArrayList order, List<Ports.Port> ports) {
    BitSet last = new BitSet();
    ports.forEach(port -> last.set(port.state()));
    int[] moved = order.intStream().filter(last::get).toArray();
    order.removeIf((int state) -> last.get(state));
    order.addElements(order.size(), moved);
  }

  /** Gives the states their ids from {@code offset} on, and returns where they end. */
  private int place(IntArrayList order, int offset) {
    int end = offset;
    for (int i = 0; i < order.size(); i++) {
      end = checked(end + place(order.getInt(i), end));
    }
    return end;
  }

  private int checked(long size) {
    if (size > MAX_INTS) {
      throw new QuerentException(
          source, "the graph is past the limit of 2 GiB; build it from a smaller LM");
    }
    return (int) size;
  }

  /** Gives a state its id, and returns its size. */
  private long place(int state, int offset) {
    classify(state);
    long size = SearchGraph.PLAIN_ARC * (1L + plainArcs.size());
    ids[state] = offset << 2;
    if (!wordArcs.isEmpty()) {
      ids[state] |= SearchGraph.WORDS;
      size += 1 + (long) SearchGraph.WORD_ARC * wordArcs.size();
    }
    if (!emptyArcs.isEmpty() || fst.finalWeight(state) != Float.POSITIVE_INFINITY) {
      ids[state] |= SearchGraph.EMPTY_OR_FINAL;
      size += 2 + (long) SearchGraph.WORD_ARC * emptyArcs.size();
    }
    return size;
  }

  private void classify(int state) {
    plainArcs.clear();
    wordArcs.clear();
    emptyArcs.clear();
    selfLoop = -1;
    for (int arc = fst.firstArc(state); arc < fst.endArc(state); arc++) {
      if (fst.weight(arc) == Float.POSITIVE_INFINITY) {
        continue;
      }
      if (fst.input(arc) == 0) {
        emptyArcs.add(arc);
      } else if (fst.output(arc) != 0) {
        wordArcs.add(arc);
      } else if (fst.target(arc) == state && selfLoop < 0) {
        selfLoop = arc;
      } else {
        plainArcs.add(arc);
      }
    }
  }

  private void writeState(int state, IntBuffer out) {
    classify(state);
    out.put(plainArcs.size());
    out.put(Float.floatToIntBits(selfLoop < 0 ? Float.POSITIVE_INFINITY : fst.weight(selfLoop)));
    out.put(selfLoop < 0 ? 0 : codes.code(fst.input(selfLoop)));
    writeRun(plainArcs, false, out);
    if ((ids[state] & SearchGraph.WORDS) != 0) {
      writeRun(wordArcs, true, out.put(wordArcs.size()));
    }
    if ((ids[state] & SearchGraph.EMPTY_OR_FINAL) != 0) {
      out.put(Float.floatToIntBits(fst.finalWeight(state)));
      writeRun(emptyArcs, true, out.put(emptyArcs.size()));
    }
  }

  private void writeRun(IntArrayList arcs, boolean withWords, IntBuffer out) {
    if (arcs.size() > 1) {
      IntArrays.mergeSort(
          arcs.elements(), 0, arcs.size(), (a, b) -> Float.compare(fst.weight(a), fst.weight(b)));
    }
    for (int i = 0; i < arcs.size(); i++) {
      int arc = arcs.getInt(i);
      out.put(ids[fst.target(arc)]).put(Float.floatToIntBits(fst.weight(arc)));
      out.put(codes.code(fst.input(arc)) | (fst.output(arc) == 0 ? 0 : 1));
      if (withWords) {
        out.put(fst.output(arc));
      }
    }
  }
}
