package org.querent.recipes;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.querent.io.Progress;
import org.querent.lm.LanguageModel;
import org.querent.lm.LanguageModels;
import org.querent.lm.LmState;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.NgramSource;

/**
 * A model of any size whose every value is known, for {@code recipes/huge-model.sh}. It extends
 * each longest n-gram of a real model by many words, and each of those by one more, with values
 * made by hashing. Real speech therefore reaches the generated part, and still decodes to sensible
 * words.
 */
public final class GeneratedModel {
  private static final int MILLION = 1_000_000;
  private static final int CHECKED_CONTEXTS = 20_000;

  private final NgramSource seed;
  private final List<String> words;
  private final int order;
  private final long[] counts;
  private final int fanOut;

  /**
   * One generated pair: {@code first} follows a longest n-gram of the seed, and then {@code
   * second}.
   */
  private record Extension(int first, int second, long hash) {
    /** Each value is minus so many millionths. */
    int firstCost() {
      return 3 * MILLION + Math.floorMod(hash, 3 * MILLION);
    }

    int backoffCost() {
      return Math.floorMod(hash >> 20, MILLION);
    }

    int secondCost() {
      return MILLION + Math.floorMod(hash >> 40, 3 * MILLION);
    }
  }

  private GeneratedModel(Path seedFile, long size) {
    seed = Formats.ngrams(seedFile, LoadOptions.DEFAULT, Progress.NONE);
    words = seed.words();
    order = seed.order();
    counts = new long[order + 2];
    seed.forEach((ngram, length, probability, backoff) -> counts[length - 1]++);
    long missing = size - Arrays.stream(counts).sum();
    long each = Math.max(1, missing / (2 * counts[order - 1]) + 1);
    if (each >= words.size()) {
      throw new IllegalArgumentException("that size needs a larger seed model");
    }
    fanOut = (int) each;
    Arrays.fill(counts, order, order + 2, each * counts[order - 1]);
  }

  /** Takes SEED NGRAMS to write ARPA to standard output, or SEED NGRAMS MODEL to check a build. */
  public static void main(String[] args) throws IOException {
    GeneratedModel generated = new GeneratedModel(Path.of(args[0]), Long.parseLong(args[1]));
    if (args.length > 2) {
      generated.check(Path.of(args[0]), Path.of(args[2]));
    } else {
      try (var out = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 1 << 16)) {
        generated.write(out);
      }
    }
  }

  /** Extension {@code index} of a context. Those up to {@code fanOut} have distinct first words. */
  private Extension extension(int[] context, int index) {
    long hash = 0;
    for (int i = 0; i < order; i++) {
      hash = mix(hash + context[i]);
    }
    int first =
        Math.floorMod((hash >> 1) + (long) index * (words.size() / (fanOut + 1)), words.size());
    hash = mix(hash + index);
    return new Extension(first, Math.floorMod(mix(hash), words.size()), hash);
  }

  private static long mix(long value) {
    long mixed = (value + 1) * 0x9e3779b97f4a7c15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0xd6e8feb86659fd93L;
    return mixed ^ (mixed >>> 32);
  }

  private void write(OutputStream out) {
    Text text = new Text(out, words);
    text.put("\\data\\\n");
    for (int i = 0; i < counts.length; i++) {
      text.put("ngram " + (i + 1) + "=" + counts[i] + "\n");
    }
    int[] section = {0};
    seed.forEach(
        (ngram, length, probability, backoff) -> {
          while (section[0] < length) {
            text.put("\n\\" + ++section[0] + "-grams:\n");
          }
          text.put(Float.toString(probability)).words(ngram, length).put(" " + backoff + "\n");
        });
    writeExtensions(text, order + 1);
    writeExtensions(text, order + 2);
    text.put("\n\\end\\\n").drain();
  }

  private void writeExtensions(Text text, int extended) {
    text.put("\n\\" + extended + "-grams:\n");
    int[] longer = new int[order + 2];
    seed.forEach(
        (ngram, length, probability, backoff) -> {
          for (int index = 0; length == order && index < fanOut; index++) {
            Extension extension = extension(ngram, index);
            System.arraycopy(ngram, 0, longer, 0, order);
            longer[order] = extension.first();
            longer[order + 1] = extension.second();
            if (extended == order + 1) {
              text.cost(extension.firstCost()).words(longer, extended).put(" ");
              text.cost(extension.backoffCost()).put("\n");
            } else {
              text.cost(extension.secondCost()).words(longer, extended).put("\n");
            }
          }
        });
  }

  private void check(Path seedFile, Path file) {
    LanguageModel small = LanguageModels.open(seedFile);
    LanguageModel model = LanguageModels.open(file);
    int[] ids = words.stream().mapToInt(model.vocabulary()::id).toArray();
    long step = Math.max(1, counts[order - 1] / CHECKED_CONTEXTS);
    long[] seen = {0};
    long[] checked = {0};
    seed.forEach(
        (ngram, length, probability, backoff) -> {
          if (length < order || seen[0]++ % step != 0) {
            return;
          }
          int[] path = Arrays.copyOf(ngram, order + 2);
          expect(model, ids, path, order, probability, order);
          // The extension after the last is not in the model, so the seed's own score must come.
          path[order] = extension(ngram, fanOut).first();
          float fallback = lastScore(small, path, order + 1);
          expect(model, ids, path, order + 1, fallback, 0);
          Extension extension = extension(ngram, Math.floorMod(mix(seen[0]), fanOut));
          path[order] = extension.first();
          path[order + 1] = extension.second();
          expect(model, ids, path, order + 1, -extension.firstCost() / 1e6, order + 1);
          expect(model, ids, path, order + 2, -extension.secondCost() / 1e6, order + 2);
          // Backing off from the longest context gives the score of one word less, and the weight.
          path[order + 1] = (extension.second() + 1) % words.size();
          int[] suffix = Arrays.stream(path, 1, order + 2).map(word -> ids[word]).toArray();
          double backedOff = lastScore(model, suffix, order + 1) - extension.backoffCost() / 1e6;
          expect(model, ids, path, order + 2, backedOff, 0);
          checked[0] += 5;
        });
    System.out.printf(Locale.ROOT, "%d queries gave the values of the generator%n", checked[0]);
  }

  private static float lastScore(LanguageModel model, int[] path, int length) {
    LmState state = model.newState();
    float score = 0;
    for (int i = 0; i < length; i++) {
      score = model.score(state, path[i], state);
    }
    return score;
  }

  /** Checks the score of the last word of a path, and its matched length unless that is 0. */
  private static void expect(
      LanguageModel model, int[] ids, int[] path, int length, double value, int matched) {
    LmState state = model.newState();
    float score = 0;
    for (int i = 0; i < length; i++) {
      score = model.score(state, ids[path[i]], state);
    }
    if (!(Math.abs(score - value) < 1e-5) || (matched > 0 && state.matchedLength() != matched)) {
      throw new IllegalStateException(
          Arrays.toString(Arrays.copyOf(path, length)) + " scores " + score + ", not " + value);
    }
  }

  /** Formats faster than the builder parses, so that the recipe times the builder. */
  private static final class Text {
    private final OutputStream out;
    private final byte[][] spellings;
    private final byte[] buffer = new byte[1 << 20];
    private int used;

    Text(OutputStream out, List<String> words) {
      this.out = out;
      spellings =
          words.stream().map(w -> w.getBytes(StandardCharsets.UTF_8)).toArray(byte[][]::new);
    }

    Text put(String ascii) {
      if (used > buffer.length / 2) {
        drain();
      }
      for (int i = 0; i < ascii.length(); i++) {
        buffer[used++] = (byte) ascii.charAt(i);
      }
      return this;
    }

    Text words(int[] ngram, int length) {
      for (int i = 0; i < length; i++) {
        byte[] spelling = spellings[ngram[i]];
        buffer[used++] = ' ';
        System.arraycopy(spelling, 0, buffer, used, spelling.length);
        used += spelling.length;
      }
      return this;
    }

    Text cost(int millionths) {
      put("-0.000000");
      for (int at = used - 1, rest = millionths; rest > 0; at--) {
        if (buffer[at] != '.') {
          buffer[at] = (byte) ('0' + rest % 10);
          rest /= 10;
        }
      }
      return this;
    }

    void drain() {
      try {
        out.write(buffer, 0, used);
        used = 0;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
