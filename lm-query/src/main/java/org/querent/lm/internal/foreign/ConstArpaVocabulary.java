package org.querent.lm.internal.foreign;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;
import org.querent.lm.Vocabulary;

/**
 * The words of a const-arpa model. Kaldi's symbol table also lists epsilon, disambiguation symbols
 * and words that only the lexicon has, so the model's own words are numbered afresh.
 */
final class ConstArpaVocabulary implements Vocabulary {
  /** The symbol of a special word that the model lacks, and the id of a symbol that it lacks. */
  static final int NONE = -1;

  private final List<String> words = new ArrayList<>();
  private final IntArrayList symbols = new IntArrayList();
  private final Object2IntOpenHashMap<String> ids = new Object2IntOpenHashMap<>();
  private final int[] idsBySymbol;
  private final int unknown;
  private final int sentenceStart;
  private final int sentenceEnd;

  ConstArpaVocabulary(ConstArpaFile model, Path table) {
    @Nullable String[] names = read(model, table);
    idsBySymbol = new int[model.symbols];
    Arrays.fill(idsBySymbol, NONE);
    for (int symbol = 0; symbol < names.length; symbol++) {
      if (model.hasUnigram(symbol)) {
        String name = names[symbol];
        if (name == null) {
          throw mismatch(model, table, "it has no word with the id " + symbol);
        } else if (ids.containsKey(name)) {
          throw new QuerentException(table, "'" + name + "' has two ids");
        }
        idsBySymbol[symbol] = add(name, symbol);
      }
    }
    sentenceStart = special("<s>", idOfSymbol(model.sentenceStart));
    sentenceEnd = special("</s>", idOfSymbol(model.sentenceEnd));
    int declared = idOfSymbol(model.unknown);
    unknown = special("<unk>", declared != NONE ? declared : ids.getOrDefault("<UNK>", NONE));
    ids.defaultReturnValue(unknown);
  }

  private static @Nullable String[] read(ConstArpaFile model, Path table) {
    @Nullable String[] names = new String[model.symbols];
    try (LineReader in = LineReader.open(table)) {
      for (List<String> fields = in.readFields(); fields != null; fields = in.readFields()) {
        int symbol = fields.size() == 2 ? parseSymbol(fields.get(1)) : NONE;
        if (symbol < 0) {
          throw in.error("a line of a symbol table is a word and its id");
        }
        String name = fields.get(0);
        if ((name.equals("<s>") && symbol != model.sentenceStart)
            || (name.equals("</s>") && symbol != model.sentenceEnd)) {
          throw mismatch(model, table, "the two give " + name + " different ids");
        }
        if (symbol < names.length) {
          if (names[symbol] != null && !name.equals(names[symbol])) {
            throw in.error("the id " + symbol + " belongs to '" + names[symbol] + "' already");
          }
          names[symbol] = name;
        }
      }
    }
    return names;
  }

  private static int parseSymbol(String text) {
    try {
      return Integer.parseInt(text);
    } catch (NumberFormatException e) {
      return NONE;
    }
  }

  private static QuerentException mismatch(ConstArpaFile model, Path table, String why) {
    return new QuerentException(
        table, "this is not the word list of " + model.file.path() + ": " + why);
  }

  private int add(String word, int symbol) {
    ids.put(word, words.size());
    words.add(word);
    symbols.add(symbol);
    return words.size() - 1;
  }

  /** Gives a special word its usual spelling beside the table's, or adds it if there is none. */
  private int special(String word, int declared) {
    if (ids.containsKey(word)) {
      return declared == NONE ? ids.getInt(word) : declared;
    } else if (declared == NONE) {
      return add(word, NONE);
    }
    words.set(declared, word);
    ids.put(word, declared);
    return declared;
  }

  List<String> words() {
    return Collections.unmodifiableList(words);
  }

  /** Kaldi's number for an id, or {@link #NONE}. */
  int symbol(int id) {
    return symbols.getInt(id);
  }

  /** The id for one of Kaldi's numbers, or {@link #NONE}. */
  int idOfSymbol(int symbol) {
    return symbol >= 0 && symbol < idsBySymbol.length ? idsBySymbol[symbol] : NONE;
  }

  @Override
  public int size() {
    return words.size();
  }

  @Override
  public int id(String word) {
    return ids.getInt(word);
  }

  @Override
  public String word(int id) {
    return words.get(id);
  }

  @Override
  public int unknown() {
    return unknown;
  }

  @Override
  public int sentenceStart() {
    return sentenceStart;
  }

  @Override
  public int sentenceEnd() {
    return sentenceEnd;
  }
}
