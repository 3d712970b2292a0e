package org.querent.decoder.internal.model;

import java.nio.file.Path;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.wfst.SymbolTable;

/**
 * Checks that a word list is the graph's own. Another graph's may have a name for each output
 * label, and would then turn each transcript into nonsense without any error.
 */
public final class WordsCheck {
  /** How unlikely the unused end of the list must be. */
  private static final double CHANCE = 1e-6;

  private WordsCheck() {}

  /** Refuses a list that lacks a word of the graph, and warns of one that is doubtful. */
  public static void run(SearchGraph graph, SymbolTable words, Path file, Progress progress) {
    int used = 0;
    int last = 0;
    for (int word = 1; word < graph.wordCount(); word++) {
      if (graph.hasWord(word)) {
        String name = words.symbol(word);
        if (name == null || name.equals("<eps>")) {
          throw new QuerentException(
              file,
              "no word has the id "
                  + word
                  + ", which the graph outputs; it is another graph's list");
        }
        used++;
        last = word;
      }
    }
    String doubt = file + " seems to be another graph's: ";
    // Kaldi puts its marks at the end of the list, so that is where a shorter list shows.
    for (int word = Math.max(1, last - 2); word <= last; word++) {
      if (graph.hasWord(word) && "#0".equals(words.symbol(word))) {
        progress.warn(doubt + "the graph outputs the id " + word + ", which it calls #0");
        return;
      }
    }
    // A graph may leave words out, but those are scattered, and not all at the end of the list.
    double leftOut = (last - used + 1.0) / (last + 2);
    int beyond = 0;
    for (int word = last + 1; word < words.limit(); word++) {
      String name = words.symbol(word);
      if (name != null && !name.startsWith("#") && !name.startsWith("<")) {
        beyond++;
      }
    }
    if (Math.pow(leftOut, beyond) < CHANCE) {
      progress.warn(
          doubt + "the graph's words end at the id " + last + ", and it lists " + beyond + " more");
    }
  }
}
