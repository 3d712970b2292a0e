package org.querent.decoder.internal.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.querent.acoustic.internal.Transitions;
import org.querent.decoder.internal.results.LexiconAligner;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.io.internal.LineReader;

/**
 * Kaldi's {@code align_lexicon.int}: on each line a word's id twice, then its phones' ids. Word 0
 * gives the optional silence.
 */
final class AlignLexicon {
  private AlignLexicon() {}

  static WordAligner read(Path file, Transitions transitions) {
    Map<Integer, List<int[]>> words = new HashMap<>();
    Set<Integer> fillers = new HashSet<>();
    try (LineReader reader = LineReader.open(file)) {
      for (List<String> row = reader.readFields(); row != null; row = reader.readFields()) {
        int[] ids = ids(row, reader);
        int[] phones = Arrays.copyOfRange(ids, 2, ids.length);
        if (ids[0] == 0) {
          Arrays.stream(phones).forEach(fillers::add);
        } else if (phones.length > 0) {
          words.computeIfAbsent(ids[0], word -> new ArrayList<>(1)).add(phones);
        }
      }
    }
    return new LexiconAligner(
        transitions,
        word -> words.getOrDefault(word, List.of()).toArray(int[][]::new),
        fillers::contains);
  }

  private static int[] ids(List<String> row, LineReader reader) {
    String wanted = "two word ids and then phone ids are needed";
    if (row.size() < 2) {
      throw reader.error(wanted);
    }
    try {
      return row.stream().mapToInt(Integer::parseInt).toArray();
    } catch (NumberFormatException e) {
      throw reader.error(wanted);
    }
  }
}
