package org.querent.recipes;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.IntStream;
import org.querent.io.Progress;
import org.querent.io.internal.LineReader;
import org.querent.lm.LanguageModel;
import org.querent.lm.LanguageModels;
import org.querent.lm.LmState;
import org.querent.lm.LoadMode;
import org.querent.lm.LoadOptions;
import org.querent.lm.Vocabulary;

/**
 * Our side of {@code recipes/kenlm.sh}. It does what {@code kenlm_benchmark} does: the model is in
 * memory, the ids are looked up in advance, and one thread scores them, word by word.
 */
public final class LmSpeed {
  private static final int WARM_UP_QUERIES = 2_000_000;
  private static final int CHUNK = 1024;

  private final LanguageModel model;
  private final int[] ids;

  private LmSpeed(LanguageModel model, int[] ids) {
    this.model = model;
    this.ids = ids;
  }

  /** Takes MODEL TEXT PASSES; prints the CPU nanoseconds of a query, and the perplexity. */
  public static void main(String[] args) {
    LoadOptions options = LoadOptions.DEFAULT.withMode(LoadMode.POPULATE);
    LanguageModel model = LanguageModels.open(Path.of(args[0]), options, Progress.NONE);
    int[] ids = ids(model.vocabulary(), Path.of(args[1]));
    int passes = Integer.parseInt(args[2]);
    LmSpeed speed = new LmSpeed(model, ids);
    for (long done = 0; done < WARM_UP_QUERIES; done += ids.length) {
      speed.pass();
    }
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long start = clock.getCurrentThreadCpuTime();
    double sum = 0;
    for (int pass = 0; pass < passes; pass++) {
      sum += speed.pass();
    }
    double nanos = (double) (clock.getCurrentThreadCpuTime() - start);
    double queries = (double) passes * ids.length;
    System.out.printf(Locale.ROOT, "%.1f %.3f%n", nanos / queries, Math.pow(10, -sum / queries));
  }

  private static int[] ids(Vocabulary vocabulary, Path text) {
    IntStream.Builder ids = IntStream.builder();
    try (LineReader lines = LineReader.open(text)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        LineReader.fields(line).forEach(word -> ids.add(vocabulary.id(word)));
        ids.add(vocabulary.sentenceEnd());
      }
    }
    return ids.build().toArray();
  }

  private double pass() {
    LmState state = model.newState();
    model.beginSentence(state);
    double sum = 0;
    for (int from = 0; from < ids.length; from += CHUNK) {
      int to = Math.min(ids.length, from + CHUNK);
      sum += wordByWord(state, from, to);
    }
    return sum;
  }

  /** Short calls get the loop compiled as a method, and not replaced while it runs. */
  private double wordByWord(LmState state, int from, int to) {
    int end = model.vocabulary().sentenceEnd();
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += model.score(state, ids[i], state);
      if (ids[i] == end) {
        model.beginSentence(state);
      }
    }
    return sum;
  }
}
