package org.querent.lm.internal.table;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.table.NgramTable.Level;

/**
 * Sorts a stream of n-grams into a table, one length at a time. Most models are closed under prefix
 * and suffix and take one pass. In others the n-grams that lack either are set aside, and a second
 * pass over the first one's table brings them in together with what they lack.
 */
final class TableBuilder implements NgramSource.Visitor {
  private record Weights(float logProbability, float backoff) {}

  private static final Weights IMPLIED = new Weights(Float.NaN, 0);

  private final int vocabularySize;
  private final Level[] levels;
  private final NgramTable table;
  private final Map<IntList, Weights> setAside = new HashMap<>();
  private final BitSet listed = new BitSet();
  private int current = 1;
  private IntArrayList parents = new IntArrayList();
  private IntArrayList suffixes = new IntArrayList();
  private FloatArrayList probabilities = new FloatArrayList();
  private FloatArrayList backoffs = new FloatArrayList();

  private TableBuilder(List<String> words, int order) {
    vocabularySize = words.size();
    levels = new Level[order + 1];
    Arrays.setAll(levels, length -> new Level());
    levels[0].words = new int[1];
    levels[0].backoffs = new float[1];
    levels[0].firstChild = new int[] {0, vocabularySize};
    levels[1].words = IntStream.range(0, vocabularySize).toArray();
    levels[1].suffixes = new int[vocabularySize];
    levels[1].backoffs = new float[vocabularySize];
    levels[1].probabilities = new float[vocabularySize];
    Arrays.fill(levels[1].probabilities, NgramTable.LOG_ZERO);
    table = new NgramTable(words, levels, listed);
  }

  static NgramTable build(NgramSource source) {
    TableBuilder first = new TableBuilder(List.copyOf(source.words()), source.order());
    first.read(source::forEach);
    if (first.setAside.isEmpty()) {
      return first.table;
    }
    List.copyOf(first.setAside.keySet()).forEach(first::requireParts);
    TableBuilder second = new TableBuilder(first.table.words(), source.order());
    second.read(first::forEachWithSetAside);
    return second.table;
  }

  private void read(Consumer<NgramSource.Visitor> source) {
    source.accept(this);
    advanceTo(levels.length);
  }

  @Override
  public void visit(int[] ngram, int length, float logProbability, float backoff) {
    if (length == 1) {
      listed.set(ngram[0]);
      levels[1].probabilities[ngram[0]] = logProbability;
      levels[1].backoffs[ngram[0]] = backoff;
      return;
    }
    advanceTo(length);
    int parent = table.find(ngram, 0, length - 1);
    int suffix =
        parent == NgramTable.ABSENT
            ? NgramTable.ABSENT
            : table.child(length - 2, table.suffix(length - 1, parent), ngram[length - 1]);
    if (suffix == NgramTable.ABSENT) {
      setAside.putIfAbsent(
          IntList.of(Arrays.copyOf(ngram, length)), new Weights(logProbability, backoff));
      return;
    }
    parents.add(parent);
    suffixes.add(suffix);
    probabilities.add(
        Float.isNaN(logProbability)
            ? table.backoff(length - 1, parent) + table.logProbability(length - 1, suffix)
            : logProbability);
    if (length < table.order()) {
      backoffs.add(backoff);
    }
  }

  private void advanceTo(int length) {
    for (; current < length; current++) {
      if (current > 1) {
        finishLevel();
      }
    }
  }

  /** A counting sort by parent, then a sort of each family by suffix, which is the word's order. */
  private void finishLevel() {
    int histories = table.size(current - 1);
    int[] first = new int[histories + 1];
    for (int i = 0; i < parents.size(); i++) {
      first[parents.getInt(i)]++;
    }
    for (int history = 0; history < histories; history++) {
      first[history + 1] += first[history];
    }
    long[] keys = new long[parents.size()];
    for (int i = keys.length - 1; i >= 0; i--) {
      keys[--first[parents.getInt(i)]] = (long) suffixes.getInt(i) << 32 | i;
    }
    parents = new IntArrayList();
    suffixes = new IntArrayList();
    int size = 0;
    for (int history = 0; history < histories; history++) {
      int from = first[history];
      Arrays.sort(keys, from, first[history + 1]);
      first[history] = size;
      for (int i = from; i < first[history + 1]; i++) {
        if (i == from || keys[i] >>> 32 != keys[size - 1] >>> 32) {
          keys[size++] = keys[i];
        }
      }
    }
    first[histories] = size;
    levels[current - 1].firstChild = first;
    fill(levels[current], keys, size);
    probabilities = new FloatArrayList();
    backoffs = new FloatArrayList();
  }

  private void fill(Level level, long[] keys, int size) {
    level.words = new int[size];
    level.suffixes = new int[size];
    level.probabilities = new float[size];
    level.backoffs = new float[current < table.order() ? size : 0];
    for (int i = 0; i < size; i++) {
      level.suffixes[i] = (int) (keys[i] >>> 32);
      level.words[i] = table.word(current - 1, level.suffixes[i]);
      level.probabilities[i] = probabilities.getFloat((int) keys[i]);
      if (current < table.order()) {
        level.backoffs[i] = backoffs.getFloat((int) keys[i]);
      }
    }
  }

  private void requireParts(IntList ngram) {
    int[] ids = ngram.toIntArray();
    for (int from = 0; from < 2; from++) {
      int to = from + ids.length - 1;
      IntList part = IntList.of(Arrays.copyOfRange(ids, from, to));
      if (table.find(ids, from, to) == NgramTable.ABSENT
          && setAside.putIfAbsent(part, IMPLIED) == null) {
        requireParts(part);
      }
    }
  }

  private void forEachWithSetAside(NgramSource.Visitor visitor) {
    table.forEach(1, listed.stream(), visitor);
    for (int length = 2; length <= table.order(); length++) {
      table.forEach(length, visitor);
      for (Map.Entry<IntList, Weights> entry : setAside.entrySet()) {
        if (entry.getKey().size() == length) {
          Weights weights = entry.getValue();
          visitor.visit(
              entry.getKey().toIntArray(), length, weights.logProbability(), weights.backoff());
        }
      }
    }
  }
}
