package org.querent.decoder.internal.lattice;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Pruned determinization on words (Povey et al., "Generating exact lattices in the WFST framework",
 * 2012). Each word sequence within the beam keeps one path, with the costs and labels of its best.
 *
 * <p>Output arcs are made in the order of the best path through them, and each new state's best
 * path is followed to the end at once. So the output is a sound lattice after every step, and
 * stopping at the memory bound only narrows the beam.
 */
public final class Determinizer {
  /** The memory bound that Kaldi uses by default. */
  public static final long DEFAULT_MAX_BYTES = 50_000_000;

  private static final int ATTEMPTS = 4;
  private static final int ARC_BYTES = 64;

  /**
   * A word lattice.
   *
   * @param beam within which it holds every word sequence
   * @param narrowed whether the memory bound made that less than was asked for
   */
  public record Result(Lattice lattice, double beam, boolean narrowed) {}

  /** An output state, with the cost of the best path to it, which is the first one found. */
  private record State(int id, Subset subset, double forward) {}

  /** Where the subset right after a word leads once its closure is taken, and at what cost. */
  private record Link(double graph, double acoustic, int[] labels, State target) {}

  /** An output arc yet to make; {@code moves} holds pairs of an element and an input arc. */
  private record Task(double cost, State from, int word, int[] moves) implements Comparable<Task> {
    @Override
    public int compareTo(Task other) {
      return Double.compare(cost, other.cost);
    }
  }

  private final Lattice input;
  private final Scales scales;
  private final ShortestPaths paths;
  private final double cutoff;
  private final EpsilonClosure closure;
  private final Subset.Draft draft = new Subset.Draft();
  private final Map<Subset, State> states = new HashMap<>();
  private final Map<Subset, Link> links = new HashMap<>();
  private final PriorityQueue<Task> queue = new PriorityQueue<>();
  private final LatticeBuilder output = new LatticeBuilder();
  private final IntArrayList moves = new IntArrayList();
  private long[] keys = new long[64];
  private long bytes;

  private Determinizer(Lattice input, Scales scales, ShortestPaths paths, double beam) {
    this.input = input;
    this.scales = scales;
    this.paths = paths;
    cutoff = paths.toEnd(0) + beam;
    closure = new EpsilonClosure(input, scales.acoustic());
    output.setReachedFinal(input.reachedFinal());
  }

  /** Determinizes within about {@code maxBytes} of working memory. The beam may be infinite. */
  public static Result determinize(Lattice lattice, Scales scales, double beam, long maxBytes) {
    if (lattice.isEmpty()) {
      return new Result(lattice, beam, false);
    }
    ShortestPaths all = new ShortestPaths(lattice, scales);
    Result best = attempt(lattice, scales, all, beam, maxBytes);
    // A narrower input has smaller subsets that merge more often, so it can get further.
    double tried = beam;
    for (int i = 1; i < ATTEMPTS && best.narrowed && best.beam < tried / 2; i++) {
      tried = Double.isFinite(tried) ? tried / 2 : 2 * best.beam + 1;
      Result next = attempt(lattice, scales, all, tried, maxBytes);
      best = next.beam > best.beam ? new Result(next.lattice, next.beam, true) : best;
    }
    return best;
  }

  /** The lattice itself if it is deterministic, or as much of it as the default bound allows. */
  public static Lattice ensureDeterministic(Lattice lattice, Scales scales) {
    return lattice.isDeterministic()
        ? lattice
        : determinize(lattice, scales, Double.POSITIVE_INFINITY, DEFAULT_MAX_BYTES).lattice;
  }

  private static Result attempt(
      Lattice lattice, Scales scales, ShortestPaths all, double beam, long maxBytes) {
    Lattice pruned = all.pruned(beam);
    ShortestPaths paths =
        pruned.arcCount() == lattice.arcCount() ? all : new ShortestPaths(pruned, scales);
    return new Determinizer(pruned, scales, paths, beam).run(beam, maxBytes);
  }

  private Result run(double beam, long maxBytes) {
    // Nothing comes before the start to carry common costs, so its elements keep them.
    closure.expand(Subset.start(), draft);
    State start = new State(0, draft.whole(), 0);
    states.put(start.subset, start);
    follow(plan(start));
    while (!queue.isEmpty() && bytes <= maxBytes) {
      follow(queue.remove());
    }
    return queue.isEmpty()
        ? new Result(output.build(), beam, false)
        : new Result(output.build(), Math.max(0, queue.element().cost - paths.toEnd(0)), true);
  }

  private void follow(Task first) {
    Task task = first;
    while (task != null) {
      task = makeArc(task);
    }
  }

  /** Queues the arcs of a new state that lie within the beam, but for the best, which it gives. */
  private Task plan(State state) {
    Subset subset = state.subset;
    moves.clear();
    for (int i = 0; i < subset.size(); i++) {
      int from = subset.states[i];
      for (int arc = input.firstArc(from); arc < input.firstArc(from + 1); arc++) {
        if (input.word(arc) != 0 || input.target(arc) == input.end()) {
          key(moves.size() / 2, input.word(arc), moves.size());
          moves.add(i);
          moves.add(arc);
        }
      }
    }
    int count = moves.size() / 2;
    Arrays.sort(keys, 0, count);
    List<Task> tasks = new ArrayList<>();
    int best = 0;
    for (int from = 0, to; from < count; from = to) {
      to = groupEnd(from, count);
      int[] group = new int[2 * (to - from)];
      double cost = Double.POSITIVE_INFINITY;
      for (int i = from; i < to; i++) {
        int element = moves.getInt((int) keys[i]);
        int arc = moves.getInt((int) keys[i] + 1);
        group[2 * (i - from)] = element;
        group[2 * (i - from) + 1] = arc;
        cost = Math.min(cost, owed(subset, element) + paths.toEndBy(arc));
      }
      tasks.add(new Task(state.forward + cost, state, (int) (keys[from] >>> 32), group));
      best = state.forward + cost < tasks.get(best).cost ? tasks.size() - 1 : best;
    }
    for (int i = 0; i < tasks.size(); i++) {
      if (i != best && tasks.get(i).cost <= cutoff) {
        queue.add(tasks.get(i));
        bytes += ARC_BYTES + 4L * tasks.get(i).moves.length;
      }
    }
    return tasks.get(best);
  }

  /** Makes an arc, and gives the best task of its target if that state is new. */
  private @Nullable Task makeArc(Task task) {
    Subset.Factored head = advance(task.from.subset, task.moves);
    if (task.word == 0) {
      emit(task, LatticeBuilder.END, head.graph(), head.acoustic(), head.labels());
      return null;
    }
    Task next = null;
    Link link = links.get(head.rest());
    if (link == null) {
      closure.expand(head.rest(), draft);
      Subset.Factored tail = draft.factor(scales.acoustic());
      State target = states.get(tail.rest());
      if (target == null) {
        double cost =
            head.graph() + tail.graph() + scales.acoustic() * (head.acoustic() + tail.acoustic());
        target =
            new State(states.size(), tail.rest(), task.from.forward + cost + scales.wordPenalty());
        states.put(tail.rest(), target);
        bytes += tail.rest().bytes();
        next = plan(target);
      }
      link = new Link(tail.graph(), tail.acoustic(), tail.labels(), target);
      links.put(head.rest(), link);
      bytes += head.rest().bytes() + 4L * link.labels.length;
    }
    int[] labels = Arrays.copyOf(head.labels(), head.labels().length + link.labels.length);
    System.arraycopy(link.labels, 0, labels, head.labels().length, link.labels.length);
    emit(task, link.target.id, head.graph() + link.graph, head.acoustic() + link.acoustic, labels);
    return next;
  }

  /** Takes the arcs of one word, and keeps the best way into each input state. */
  private Subset.Factored advance(Subset subset, int[] group) {
    int count = group.length / 2;
    for (int i = 0; i < count; i++) {
      key(i, input.target(group[2 * i + 1]), 2 * i);
    }
    Arrays.sort(keys, 0, count);
    for (int from = 0, to; from < count; from = to) {
      to = groupEnd(from, count);
      int best = (int) keys[from];
      double least = Double.POSITIVE_INFINITY;
      for (int i = from; i < to; i++) {
        int move = (int) keys[i];
        double cost = owed(subset, group[move]) + scales.cost(input, group[move + 1]);
        if (cost < least) {
          least = cost;
          best = move;
        }
      }
      int element = group[best];
      int arc = group[best + 1];
      int frames = subset.frames(element);
      int at =
          draft.add(
              input.target(arc),
              subset.graph[element] + input.graphCost(arc),
              subset.acoustic[element] + input.acousticCost(arc),
              frames + input.frames(arc));
      System.arraycopy(subset.labels, subset.bounds[element], draft.labels(), at, frames);
      input.copyLabels(arc, draft.labels(), at + frames);
    }
    return draft.factor(scales.acoustic());
  }

  private void emit(Task task, int to, double graph, double acoustic, int[] labels) {
    output.addArc(
        task.from.id, to, task.word, (float) graph, (float) acoustic, labels, 0, labels.length);
    bytes += ARC_BYTES + 4L * labels.length;
  }

  private double owed(Subset subset, int element) {
    return subset.graph[element] + scales.acoustic() * subset.acoustic[element];
  }

  /** Sorting these keys groups their indexes by the high half. */
  private void key(int at, int group, int index) {
    if (at == keys.length) {
      keys = Arrays.copyOf(keys, 2 * at);
    }
    keys[at] = (long) group << 32 | index;
  }

  private int groupEnd(int from, int count) {
    int to = from + 1;
    while (to < count && keys[to] >>> 32 == keys[from] >>> 32) {
      to++;
    }
    return to;
  }
}
