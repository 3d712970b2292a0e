package org.querent.train.internal.count;

import static org.querent.train.internal.sort.Packing.NONE;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.BitSet;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.lm.internal.SpecialWords;
import org.querent.train.internal.sort.Buckets;
import org.querent.train.internal.sort.Packing;
import org.querent.train.internal.sort.Tape;
import org.querent.train.internal.sort.Workspace;
import org.querent.train.internal.text.CountReader;
import org.querent.train.internal.text.InputFiles;
import org.querent.train.internal.text.RankedWords;

/** Ready counts: a record for each line, with the newest word first. */
final class CountCorpus extends Corpus {
  private final Packing lines;
  private final Tape.Writer writer = tape.new Writer();
  private final int[] backwards;
  private final BitSet used = new BitSet();
  private long[] keys = {};

  CountCorpus(int order, Workspace workspace) {
    super(order, workspace);
    lines = new Packing(order, Integer.MAX_VALUE, Long.SIZE);
    backwards = new int[order];
  }

  @Override
  void read(InputFiles files, int threads, Progress progress) {
    CountReader.read(files.paths(), order, threads, this::id, this::add, progress);
    writer.flush();
    keys = LongArrays.grow(keys, words.size());
    for (int word = SpecialWords.ALL.size(); word < words.size(); word++) {
      if (counts[word] == 0 && used.get(word)) {
        throw new QuerentException(
            files.name(),
            "'" + words.get(word) + "' has no count of its own; training needs all orders from 1");
      }
    }
    if (counts[RankedWords.END] == 0 && Arrays.stream(counts).sum() > 0) {
      progress.warn(files.name() + ": </s> has no count, so the model will not know sentences");
    }
  }

  @Override
  long keys(int word) {
    return keys[word];
  }

  @Override
  boolean hasCounts() {
    return true;
  }

  @Override
  void writeKeys(long[] block, int length, int[] finalIds, Buckets.Writer out) {
    int[] ngram = new int[order];
    int[] key = new int[order];
    for (int at = 0; at < length; at += lines.width()) {
      for (int i = 0; i < order; i++) {
        int word = lines.word(block, at, i);
        ngram[i] = word == NONE ? NONE : finalIds[word];
      }
      long count = lines.value(block, at);
      if (ngram[1] != NONE) {
        System.arraycopy(ngram, 1, key, 0, order - 1);
        key[order - 1] = ngram[0];
        out.add(key, count);
      }
      if (ngram[order - 1] == NONE && ngram[0] != RankedWords.END) {
        out.add(ngram, count);
      }
    }
  }

  private void add(int[] ngram, int length, long count) {
    keys = LongArrays.grow(keys, words.size());
    Arrays.fill(backwards, NONE);
    for (int i = 0; i < length; i++) {
      backwards[length - 1 - i] = ngram[i];
      used.set(ngram[i]);
    }
    if (length == 1) {
      counts[ngram[0]] += count;
    } else {
      keys[backwards[1]]++;
    }
    keys[backwards[0]] += length < order ? 1 : 0;
    writer.add(lines, backwards, count);
  }
}
