package org.querent.decoder.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import org.querent.decoder.internal.graph.Ports.Port;

/**
 * The place in a graph for added words: between two words, where its LM has backed off to the empty
 * history. A slot names states and adds no arc, so a search of the graph alone never sees it.
 *
 * <pre>
 * the transition scale
 * count, (key, state, word, cost) ...   the ways in, on which no word may be
 * count, (key, state, word, cost) ...   the ways out
 * </pre>
 *
 * @param transitionScale what the graph's HMM transitions were scaled by, as added ones must be
 */
public record Slot(Ports ports, float transitionScale) {
  /** For a graph that takes no words. */
  public static final Slot NONE = new Slot(new Ports(List.of(), List.of()), 0);

  static Slot read(IntBuffer ints, int at) {
    IntBuffer table = ints.duplicate().position(at);
    float scale = Float.intBitsToFloat(table.get());
    return new Slot(new Ports(readPorts(table), readPorts(table)), scale);
  }

  /** The table, for a graph whose states have these ids; -1 marks one that was dropped. */
  int[] toInts(int[] ids) {
    IntArrayList table = new IntArrayList();
    if (!ports.out().isEmpty()) {
      table.add(Float.floatToIntBits(transitionScale));
      for (List<Port> side : List.of(ports.in(), ports.out())) {
        List<Port> kept = side.stream().filter(port -> ids[port.state()] >= 0).toList();
        table.add(kept.size());
        for (Port port : kept) {
          int cost = Float.floatToIntBits(port.cost());
          table.addAll(IntArrayList.of(port.key(), ids[port.state()], port.word(), cost));
        }
      }
    }
    return table.toIntArray();
  }

  private static List<Port> readPorts(IntBuffer table) {
    int count = table.get();
    List<Port> ports = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      ports.add(new Port(table.get(), table.get(), table.get(), Float.intBitsToFloat(table.get())));
    }
    return ports;
  }
}
