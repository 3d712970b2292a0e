package org.querent.decoder.internal.graph;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.querent.decoder.internal.graph.Ports.Port;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;

/**
 * A graph with more states joined to its {@link Slot}. The graph stays mapped and shared. What lies
 * past its last state is on the heap: the new states, and a second version of each state that gains
 * an arc to them. Arcs to the first version are turned to the second as they are read.
 */
public final class Overlay extends SearchGraph {
  /**
   * What an output label of the joined FST stands for: a word, and a cost that falls due with it.
   */
  public record Output(int word, float cost) {}

  private record EmptyArc(int target, float weight, int word) {}

  private static final Output NO_OUTPUT = new Output(Fst.EPSILON, 0);

  private final int wordCount;

  /** The offset of the first new state. */
  private final int end;

  private final int[] added;

  /** The offset of the first state that has a second version. */
  private final int replacedFrom;

  /** By offset from there: the id of the second version, or 0. */
  private final int[] replacements;

  private Overlay(
      SearchGraph graph, int[] states, SortedMap<Integer, List<EmptyArc>> joints, int wordCount) {
    super(graph);
    this.wordCount = wordCount;
    this.end = graph.at(SLOT_AT);
    this.replacedFrom = joints.isEmpty() ? end : selfLoop(joints.firstKey());
    this.replacements = new int[end - replacedFrom];
    IntArrayList ints = IntArrayList.wrap(states);
    joints.forEach(
        (state, arcs) -> {
          int id = ((end + ints.size()) << 2) | (state & WORDS) | EMPTY_OR_FINAL;
          replacements[selfLoop(state) - replacedFrom] = id;
          relocate(graph, state, arcs, ints);
        });
    this.added = ints.toIntArray();
  }

  /**
   * Joins {@code fst} to a graph.
   *
   * @param slot the graph's own
   * @param fst with the graph's input labels; its start and final states play no part
   * @param outputs for each of its output labels from 1
   */
  public static SearchGraph of(
      SearchGraph graph, Slot slot, Fst fst, Ports ports, List<Output> outputs) {
    FstBuilder joined = new FstBuilder().ensureStates(fst.stateCount());
    for (int state = 0; state < fst.stateCount(); state++) {
      for (int arc = fst.firstArc(state); arc < fst.endArc(state); arc++) {
        Output output = output(fst.output(arc), outputs);
        joined.addArc(
            state, fst.input(arc), output.word(), fst.weight(arc) + output.cost(), fst.target(arc));
      }
    }
    Int2IntMap standIns =
        addReturns(joined, relabelled(ports.out(), outputs), byKey(slot.ports().in()));
    List<Port> entries = new ArrayList<>();
    for (Port port : relabelled(ports.in(), outputs)) {
      entries.add(port.word() == 0 ? port : withoutWord(port, joined));
    }
    int[] ids = new int[joined.stateCount()];
    Arrays.fill(ids, -1);
    standIns.int2IntEntrySet().forEach(state -> ids[state.getIntValue()] = state.getIntKey());
    int[] roots = entries.stream().mapToInt(Port::state).toArray();
    int[] states =
        GraphLayout.continued(joined.build(), graph.pdfOfLabel(), roots, ids, graph.at(SLOT_AT));

    Int2ObjectMap<Port> entryOfKey = byKey(entries);
    SortedMap<Integer, List<EmptyArc>> joints = new TreeMap<>();
    for (Port exit : slot.ports().out()) {
      Port entry = entryOfKey.get(exit.key());
      if (entry != null) {
        joints
            .computeIfAbsent(exit.state(), state -> new ArrayList<>())
            .add(new EmptyArc(ids[entry.state()], exit.cost() + entry.cost(), exit.word()));
      }
    }
    int highest = outputs.stream().mapToInt(Output::word).max().orElse(0);
    return new Overlay(graph, states, joints, Math.max(graph.wordCount(), highest + 1));
  }

  private static Output output(int label, List<Output> outputs) {
    return label == Fst.EPSILON ? NO_OUTPUT : outputs.get(label - 1);
  }

  private static List<Port> relabelled(List<Port> ports, List<Output> outputs) {
    List<Port> result = new ArrayList<>(ports.size());
    for (Port port : ports) {
      Output output = output(port.word(), outputs);
      result.add(new Port(port.key(), port.state(), output.word(), port.cost() + output.cost()));
    }
    return result;
  }

  /** Adds the arcs back to the graph, and returns the state that stands in for each of its own. */
  private static Int2IntMap addReturns(
      FstBuilder joined, List<Port> exits, Int2ObjectMap<Port> entryOfKey) {
    Int2IntMap standIns = new Int2IntOpenHashMap();
    for (Port exit : exits) {
      Port entry = Objects.requireNonNull(entryOfKey.get(exit.key()));
      int target = standIns.computeIfAbsent(entry.state(), state -> joined.addState());
      joined.addArc(exit.state(), Fst.EPSILON, exit.word(), exit.cost() + entry.cost(), target);
    }
    return standIns;
  }

  /** The graph's half of the arc may have a word too, so this one gets an arc of its own. */
  private static Port withoutWord(Port port, FstBuilder joined) {
    int before = joined.addState();
    joined.addArc(before, Fst.EPSILON, port.word(), port.cost(), port.state());
    return new Port(port.key(), before, 0, 0);
  }

  private static Int2ObjectMap<Port> byKey(List<Port> ports) {
    Int2ObjectMap<Port> map = new Int2ObjectOpenHashMap<>();
    ports.forEach(port -> map.put(port.key(), port));
    return map;
  }

  /** Writes a state again, with {@code arcs} beside its own empty ones. */
  private static void relocate(
      SearchGraph graph, int state, List<EmptyArc> arcs, IntArrayList out) {
    int first = graph.firstEmptyArc(state);
    for (int at = selfLoop(state); at < first - 2; at++) {
      out.add(graph.at(at));
    }
    int last = (state & EMPTY_OR_FINAL) == 0 ? first : graph.endOfRun(first);
    for (int arc = first; arc < last; arc += WORD_ARC) {
      arcs.add(new EmptyArc(graph.target(arc), graph.weight(arc), graph.word(arc)));
    }
    arcs.sort(Comparator.comparingDouble(EmptyArc::weight));
    out.add(Float.floatToIntBits(graph.finalWeight(state)));
    out.add(arcs.size());
    for (EmptyArc arc : arcs) {
      out.add(arc.target());
      out.add(Float.floatToIntBits(arc.weight()));
      out.add(arc.word() == 0 ? 0 : 1);
      out.add(arc.word());
    }
  }

  @Override
  public int start() {
    return replaced(super.start());
  }

  @Override
  public int target(int arc) {
    return replaced(at(arc));
  }

  @Override
  public int wordCount() {
    return wordCount;
  }

  @Override
  int at(int index) {
    return index < end ? super.at(index) : added[index - end];
  }

  private int replaced(int state) {
    int index = selfLoop(state) - replacedFrom;
    return index >= 0 && index < replacements.length && replacements[index] != 0
        ? replacements[index]
        : state;
  }
}
