package org.querent.decoder.internal.graph;

import java.util.List;

/**
 * Where paths can come into an FST from another, and go out of it. An {@link Overlay} joins each
 * way out of the one to the way into the other that has the same key, by an empty arc.
 *
 * @param in at most one for each key
 */
public record Ports(List<Port> in, List<Port> out) {
  /**
   * Half of an empty arc.
   *
   * @param key what the two sides must agree on, such as the phones around the joint
   * @param word the output label, or 0
   */
  public record Port(int key, int state, int word, float cost) {}
}
