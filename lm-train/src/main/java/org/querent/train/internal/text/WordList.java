package org.querent.train.internal.text;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;

/** The file of the words that a model may have. */
public final class WordList {
  private WordList() {}

  /** Every field is a word, unless each line is a word and a number, as in a symbol table. */
  public static Set<String> read(LineReader in) {
    Set<String> words = new HashSet<>();
    Set<String> laterFields = new HashSet<>();
    boolean table = true;
    for (List<String> fields = in.readFields(); fields != null; fields = in.readFields()) {
      table &= fields.size() == 2 && fields.get(1).chars().allMatch(c -> c >= '0' && c <= '9');
      words.add(Sentences.word(fields.get(0)));
      fields.stream().skip(1).map(Sentences::word).forEach(laterFields::add);
    }
    if (words.isEmpty()) {
      throw new QuerentException(in.name(), "the word list is empty");
    }
    if (!table) {
      words.addAll(laterFields);
    }
    return words;
  }

  public static Set<String> read(Path file) {
    try (LineReader in = LineReader.open(file)) {
      return read(in);
    }
  }
}
