package org.querent.lm.internal.arpa;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;
import org.querent.io.internal.OrderedPool;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.SpecialWords;

/**
 * One pass over ARPA text, which may come from a pipe: {@link #forEach} works once. Only the
 * unigrams are held in memory. The header's counts are checked, and nothing is sized by them.
 */
public final class ArpaReader implements NgramSource {
  private final String name;
  private final int threads;
  private final Progress progress;
  private final Sections sections;
  private final List<Batch> unigrams = new ArrayList<>();
  private final List<String> words;
  private final WordTable table;

  /** The id of the word on each unigram line; they differ once a word has been listed twice. */
  private final int[] ids;

  private boolean consumed;

  /** Reads the header and the unigrams. The caller closes {@code lines}. */
  public ArpaReader(LineReader lines, int threads, Progress progress) {
    this.name = lines.name();
    this.threads = threads;
    this.progress = progress;
    this.sections = new Sections(lines, progress);
    Spellings spellings = new Spellings();
    while (sections.inUnigrams()) {
      unigrams.add(sections.next().parseUnigrams(spellings));
    }
    List<String> listed = spellings.finish(name, progress);
    if (listed.isEmpty()) {
      throw new QuerentException(name, "the model has no 1-grams");
    }
    words = SpecialWords.complete(new ArrayList<>(new LinkedHashSet<>(listed)));
    table = new WordTable(words.size() + SpecialWords.ALL.size() + spellings.foreignCount());
    for (int id = 0; id < words.size(); id++) {
      table.add(words.get(id).getBytes(StandardCharsets.UTF_8), id);
    }
    for (String special : SpecialWords.ALL) {
      byte[] capitals = special.toUpperCase(Locale.ROOT).getBytes(StandardCharsets.UTF_8);
      table.add(capitals, words.indexOf(special));
    }
    spellings.addForeignTo(table);
    ids = listed.stream().mapToInt(table::find).toArray();
  }

  @Override
  public int order() {
    return expectedCounts().size();
  }

  @Override
  public List<String> words() {
    return Collections.unmodifiableList(words);
  }

  @Override
  public List<Long> expectedCounts() {
    return sections.declaredCounts();
  }

  @Override
  public void forEach(Visitor visitor) {
    if (consumed) {
      throw new IllegalStateException("an ARPA stream can be read only once");
    }
    consumed = true;
    int order = order();
    int[] ngram = new int[order];
    long[] found = new long[order];
    Visitor clean =
        (ngramWords, length, probability, backoff) -> {
          if (length == 1) {
            ngramWords[0] = ids[ngramWords[0]];
          }
          // Some toolkits write back-off weights at the top order, where no query can use them.
          visitor.visit(ngramWords, length, probability, length < order ? backoff : 0);
        };
    Consumer<Batch> deliver =
        batch -> {
          found[batch.length() - 1] += batch.count();
          batch.visit(clean, ngram);
        };
    unigrams.forEach(deliver);
    unigrams.clear();
    OrderedPool.run(sections, threads, batch -> batch.parse(table), deliver);
    checkCounts(found);
  }

  private void checkCounts(long[] found) {
    List<Long> declared = expectedCounts();
    for (int i = 0; i < found.length; i++) {
      if (found[i] != declared.get(i)) {
        progress.warn(
            String.format(
                Locale.ROOT,
                "%s: the header's count of %d-grams is %d, but the file has %d; using those",
                name,
                i + 1,
                declared.get(i),
                found[i]));
      }
    }
  }
}
