package org.querent.decoder.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.Arrays;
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
  }

  /**
   * The graph on the heap.
   *
   * @param pdfOfLabel the score column of each input label from 1
   * @param source what to call the FST in a message
   */
  public static SearchGraph of(Fst fst, int[] pdfOfLabel, Object source) {
    return new SearchGraph(IntBuffer.wrap(new GraphLayout(fst, pdfOfLabel, source).layOut()));
  }

  /** As {@link #of}, into a file for {@link SearchGraph#open}. */
  public static void write(Fst fst, int[] pdfOfLabel, Object source, Path target) {
    int[] ints = new GraphLayout(fst, pdfOfLabel, source).layOut();
    SearchGraph.FORMAT.write(
        target,
        out -> {
          for (int value : ints) {
            out.writeInt(value);
          }
        });
  }

  private int[] layOut() {
    int wordCount = GraphChecks.check(fst, codes.labelCount(), source);
    int[] labelTables = codes.tables();
    int usedWordsAt = SearchGraph.HEADER + labelTables.length;
    IntArrayList order = depthFirstOrder();
    long size = usedWordsAt + (wordCount + 31L) / 32;
    for (int i = 0; i < order.size(); i++) {
      size += place(order.getInt(i), (int) size);
      if (size > MAX_INTS) {
        throw new QuerentException(
            source, "the graph is past the limit of 2 GiB; build it from a smaller LM");
      }
    }
    IntBuffer out = IntBuffer.allocate((int) size);
    out.put(ids[fst.start()]).put(codes.shift()).put(codes.pdfCount()).put(codes.labelCount());
    out.put(wordCount).put(order.size()).put(0).put(0).put(labelTables);
    int[] ints = out.array();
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
  private IntArrayList depthFirstOrder() {
    Arrays.fill(ids, -1);
    IntArrayList order = new IntArrayList(fst.stateCount());
    IntArrayList stack = new IntArrayList();
    order.add(fst.start());
    stack.add(fst.start());
    ids[fst.start()] = 0;
    while (!stack.isEmpty()) {
      int state = stack.popInt();
      for (int arc = fst.firstArc(state); arc < fst.endArc(state); arc++) {
        int target = fst.target(arc);
        if (ids[target] < 0) {
          ids[target] = 0;
          order.add(target);
          stack.add(target);
        }
      }
    }
    return order;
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
