package org.querent.train.internal.adapt;

import static org.querent.lm.internal.table.NgramTable.ABSENT;

import it.unimi.dsi.fastutil.objects.Object2IntMap;
import java.util.List;
import java.util.stream.IntStream;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.table.NgramTable;
import org.querent.train.internal.text.CountReader;
import org.querent.train.internal.text.InputFiles;

/**
 * A model's unreliable n-grams with their counts.
 *
 * @param table the model with those n-grams added, at the probabilities that it gave them before
 * @param counts by the index of an n-gram of the adapted length; 0 for a reliable one
 * @param historyCounts by the index of a history
 */
record Evidence(NgramTable table, int length, float[] counts, double[] historyCounts) {
  /** Reads the count files once, and keeps only the n-grams whose words have {@code ids}. */
  static Evidence gather(
      NgramTable model,
      Object2IntMap<String> ids,
      InputFiles files,
      AdaptOptions options,
      Progress progress) {
    Gatherer gatherer = new Gatherer(model, options);
    progress.begin("reading " + files.name(), files.bytes());
    CountReader.read(files.paths(), options.length(), options.threads(), ids, gatherer, progress);
    if (gatherer.known == 0) {
      String what = options.length() + "-grams";
      throw new QuerentException(
          files.name(),
          gatherer.lines == 0
              ? "there are no counts of " + what
              : "none of the " + what + " is in the model's words; do they differ in letter case?");
    }
    progress.begin("adding n-grams", 0);
    return gatherer.finish();
  }

  private static final class Gatherer implements CountReader.Visitor, NgramSource {
    private final NgramTable model;
    private final AdaptOptions options;
    private final int length;

    /** In place of the last word: one of those that are left out, or the history's own count. */
    private final int other;

    private final int own;

    /** By length: the counts, and below them the prefixes and suffixes that a table needs. */
    private final NgramBag[] bags;

    private long lines;
    private long known;

    Gatherer(NgramTable model, AdaptOptions options) {
      this.model = model;
      this.options = options;
      length = options.length();
      other = model.size(1);
      own = other + 1;
      bags = new NgramBag[length + 1];
      for (int n = 2; n <= length; n++) {
        bags[n] = new NgramBag(n, own + 1);
      }
    }

    @Override
    public void visit(int[] words, int size, long count) {
      lines += size == length ? 1 : 0;
      if (size < length - 1) {
        return;
      }
      for (int i = 0; i < length - 1; i++) {
        if (words[i] == ABSENT) {
          return;
        }
      }
      if (size < length) {
        words[length - 1] = own;
      } else if (words[length - 1] == ABSENT) {
        words[length - 1] = other;
      } else {
        known++;
        if (count < options.minCount() || model.find(words, 0, length) != ABSENT) {
          words[length - 1] = other;
        }
      }
      bags[length].add(words, count);
    }

    Evidence finish() {
      for (int n = length; n > 2; n--) {
        NgramBag shorter = bags[n - 1];
        int[] suffix = new int[n - 1];
        bags[n].forEach(
            (ngram, count) -> {
              if (ngram[suffix.length] < other) {
                System.arraycopy(ngram, 1, suffix, 0, suffix.length);
                shorter.add(ngram, 0);
                shorter.add(suffix, 0);
              }
            });
      }
      NgramTable table = NgramTable.of(this);
      float[] counts = new float[table.size(length)];
      double[] historyCounts = new double[table.size(length - 1)];
      bags[length].forEach(
          (ngram, count) -> {
            int history = table.find(ngram, 0, length - 1);
            int word = ngram[length - 1];
            if (history != ABSENT) {
              // A history's own count sorts after its followers, and includes any that are missing.
              double sum = historyCounts[history];
              historyCounts[history] =
                  word == own ? Math.max(sum, (double) count) : sum + (double) count;
              if (word < other) {
                counts[table.child(length - 1, history, word)] = (float) count;
              }
            }
          });
      return new Evidence(table, length, counts, historyCounts);
    }

    @Override
    public int order() {
      return Math.max(model.order(), length);
    }

    @Override
    public List<String> words() {
      return model.words();
    }

    /** A table takes the first of two equal n-grams, and for NaN the probability by backing off. */
    @Override
    public void forEach(NgramSource.Visitor visitor) {
      model.forEach(1, IntStream.range(0, other).filter(model::isListed), visitor);
      for (int n = 2; n <= order(); n++) {
        if (n <= model.order()) {
          model.forEach(n, visitor);
        }
        if (n <= length) {
          bags[n].forEach(
              (ngram, count) -> {
                if (ngram[ngram.length - 1] < other) {
                  visitor.visit(ngram, ngram.length, Float.NaN, 0);
                }
              });
        }
      }
    }
  }
}
