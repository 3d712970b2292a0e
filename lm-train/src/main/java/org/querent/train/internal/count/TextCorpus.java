package org.querent.train.internal.count;

import static org.querent.train.internal.text.RankedWords.END;
import static org.querent.train.internal.text.RankedWords.START;

import java.util.Arrays;
import org.querent.io.Progress;
import org.querent.train.internal.sort.Buckets;
import org.querent.train.internal.sort.Packing;
import org.querent.train.internal.sort.Workspace;
import org.querent.train.internal.text.InputFiles;
import org.querent.train.internal.text.TextReader;

/**
 * Running text, two tokens to a long. A block starts with the last {@code order} tokens of the one
 * before, so that any thread can take any block.
 */
final class TextCorpus extends Corpus {
  private static final int FILLER = -1;

  private final int[] tokens;
  private final long[] pairs;
  private int used;

  TextCorpus(int order, Workspace workspace) {
    super(order, workspace);
    pairs = new long[workspace.blockLongs()];
    tokens = new int[2 * pairs.length];
    Arrays.fill(tokens, END);
    used = order;
  }

  @Override
  void read(InputFiles files, int threads, Progress progress) {
    TextReader.read(files.paths(), threads, this::id, this::add, progress);
    Arrays.fill(tokens, used, tokens.length, FILLER);
    flush();
  }

  @Override
  long keys(int word) {
    return counts[word == START ? END : word];
  }

  @Override
  boolean hasCounts() {
    return false;
  }

  @Override
  void writeKeys(long[] block, int length, int[] finalIds, Buckets.Writer out) {
    int[] key = new int[order];
    for (int i = 0; i < 2 * length; i++) {
      int token = (int) (block[i >>> 1] >>> (Integer.SIZE * (i & 1)));
      if (token == FILLER) {
        return;
      }
      int word = finalIds[token];
      key[order - 1] = word;
      if (i >= order) {
        out.add(key, 0);
      }
      for (int back = order - 2; back > 0; back--) {
        key[back] = word == END ? Packing.NONE : key[back - 1];
      }
      key[0] = word == END ? START : word;
    }
  }

  private void add(int word) {
    counts[word]++;
    tokens[used++] = word;
    if (used == tokens.length) {
      flush();
      System.arraycopy(tokens, used - order, tokens, 0, order);
      used = order;
    }
  }

  private void flush() {
    for (int i = 0; i < pairs.length; i++) {
      pairs[i] = ((long) tokens[2 * i + 1] << Integer.SIZE) | Integer.toUnsignedLong(tokens[2 * i]);
    }
    tape.append(pairs, pairs.length);
  }
}
