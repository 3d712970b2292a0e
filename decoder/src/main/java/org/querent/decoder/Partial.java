package org.querent.decoder;

import java.util.List;

/**
 * The best guess at an utterance that is still going on. Its words have no confidences, and their
 * times may yet move. Instances are immutable. Only Querent implements this interface, and later
 * versions may add methods to it.
 */
public interface Partial {
  /** The first words, which all later results for this utterance begin with. */
  List<Word> stable();

  /** The words after those, which later input may change. */
  List<Word> tentative();

  /** All the words with a space between them. */
  String text();
}
