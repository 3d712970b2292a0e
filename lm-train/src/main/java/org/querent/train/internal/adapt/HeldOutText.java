package org.querent.train.internal.adapt;

import static org.querent.lm.internal.table.NgramTable.ABSENT;

import it.unimi.dsi.fastutil.objects.Object2IntMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;
import org.querent.lm.internal.SpecialWords;
import org.querent.lm.internal.table.NgramTable;
import org.querent.train.internal.text.Sentences;

/**
 * The text to tune on, as n-grams of the model's ids: each word with as many before it as can
 * matter. A word that the model lacks is {@code <unk>}, or is left out if it lacks that too.
 */
record HeldOutText(List<int[]> ngrams) {
  static HeldOutText read(
      Path file, NgramTable model, Object2IntMap<String> ids, int order, Progress progress) {
    int special = model.special(SpecialWords.UNKNOWN);
    int unknown = special != ABSENT && model.isListed(special) ? special : ABSENT;
    List<int[]> ngrams = new ArrayList<>();
    long words = 0;
    long known = 0;
    try (LineReader in = LineReader.open(file)) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        for (List<String> sentence : Sentences.of(line)) {
          int[] tokens = new int[sentence.size() + 2];
          tokens[0] = ids.getInt(SpecialWords.START);
          int from = 0;
          for (int i = 1; i < tokens.length; i++) {
            String word = i > sentence.size() ? SpecialWords.END : sentence.get(i - 1);
            tokens[i] = ids.getOrDefault(word, unknown);
            from = tokens[i] == ABSENT ? i + 1 : Math.max(from, i + 1 - order);
            if (from <= i) {
              ngrams.add(Arrays.copyOfRange(tokens, from, i + 1));
            }
          }
          words += sentence.size();
          known += sentence.stream().filter(ids::containsKey).count();
        }
      }
      if (known == 0) {
        throw new QuerentException(in.name(), "it has no word that the model knows");
      } else if (2 * known < words) {
        progress.warn("the model lacks most words of " + in.name() + "; check its letter case");
      }
    }
    return new HeldOutText(ngrams);
  }

  double perplexity(NgramTable model) {
    double sum = ngrams.stream().mapToDouble(ngram -> model.score(ngram, ngram.length)).sum();
    return NgramTable.linear(-sum / ngrams.size());
  }
}
