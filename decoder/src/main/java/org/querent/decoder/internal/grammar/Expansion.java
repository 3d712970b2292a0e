package org.querent.decoder.internal.grammar;

import java.util.List;

/** What may be said, as a tree. */
sealed interface Expansion {
  /** Words as they were written; an empty text is said by silence. */
  record Text(String text) implements Expansion {}

  /** A rule's name, and the line that uses it. */
  record Reference(String name, long line) implements Expansion {}

  record Sequence(List<Expansion> items) implements Expansion {}

  /** One of the choices, each as likely as its share of the weights. With none, nothing fits. */
  record Alternatives(List<Expansion> choices, List<Double> weights) implements Expansion {}

  /** The item once, or also not at all, or also several times. */
  record Repeat(Expansion item, boolean optional, boolean many) implements Expansion {}
}
