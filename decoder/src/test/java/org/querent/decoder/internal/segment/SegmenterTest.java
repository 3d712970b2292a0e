package org.querent.decoder.internal.segment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.decoder.internal.segment.Segmenter.Segmentation;
import org.querent.lm.LanguageModels;

class SegmenterTest {
  private static final List<String> ALPHABET = List.of("人", "大", "𠮷");
  private static final float UNKNOWN_COST = 1.5f;

  @TempDir Path folder;

  /** A random trigram that is scored here from the definition of back-off. */
  private final class Task {
    final Random random;
    final Set<String> words = new TreeSet<>();
    final Map<List<String>, double[]> ngrams = new HashMap<>();
    final SpellingModel spelling;
    final Segmenter segmenter;

    Task(long seed) throws IOException {
      random = new Random(seed);
      while (words.size() < 7) {
        words.add(String.join("", characters(1 + random.nextInt(3))));
      }
      SpellingModel.Counts counts = new SpellingModel.Counts();
      words.forEach(word -> counts.add(new Characters(word)));
      spelling = new SpellingModel(counts);
      grow(List.of());
      Path file = Files.writeString(folder.resolve(seed + ".arpa"), arpa());
      segmenter = new Segmenter(new LmPair.Named(LanguageModels.open(file), "lm"), UNKNOWN_COST);
    }

    List<String> characters(int count) {
      return random.ints(count, 0, ALPHABET.size()).mapToObj(ALPHABET::get).toList();
    }

    double cost(String sentence) {
      List<String> seen = new ArrayList<>(List.of("<s>"));
      double cost = 0;
      for (String word : (sentence + " </s>").strip().split(" ")) {
        boolean known = ngrams.containsKey(List.of(word));
        seen.add(known ? word : "<unk>");
        cost -= Math.log(10) * log10(seen.subList(Math.max(0, seen.size() - 3), seen.size()));
        cost += known ? 0 : UNKNOWN_COST + spell(word) + Math.log(10) * log10(List.of("<unk>"));
      }
      return cost;
    }

    double spell(String word) {
      Characters text = new Characters(word);
      float[] costs = new float[text.count() + 1];
      spelling.spell(text, 0, text.count(), costs);
      return costs[text.count()];
    }

    private double log10(List<String> ngram) {
      return ngrams.containsKey(ngram)
          ? ngrams.get(ngram)[0]
          : ngrams.getOrDefault(ngram.subList(0, ngram.size() - 1), new double[2])[1]
              + log10(ngram.subList(1, ngram.size()));
    }

    private void grow(List<String> history) {
      List<String> all = new ArrayList<>(words);
      all.addAll(history.isEmpty() ? List.of("<unk>", "</s>", "<s>") : List.of("<unk>", "</s>"));
      for (String word : all) {
        if (history.isEmpty() || random.nextInt(3) == 0) {
          List<String> ngram = new ArrayList<>(history);
          ngram.add(word);
          boolean extended = ngram.size() < 3 && !word.equals("</s>");
          double backoff = extended ? -random.nextDouble() : 0;
          ngrams.put(ngram, new double[] {-0.1 - 3 * random.nextDouble(), backoff});
          if (extended) {
            grow(ngram);
          }
        }
      }
    }

    private String arpa() {
      StringBuilder head = new StringBuilder("\\data\\\n");
      StringBuilder body = new StringBuilder();
      for (int length : new int[] {1, 2, 3}) {
        var keys = ngrams.keySet().stream().filter(ngram -> ngram.size() == length).toList();
        head.append("ngram " + length + "=" + keys.size() + "\n");
        body.append("\n\\" + length + "-grams:\n");
        for (List<String> ngram : keys) {
          body.append(ngrams.get(ngram)[0] + "\t" + String.join(" ", ngram));
          body.append(length < 3 ? "\t" + ngrams.get(ngram)[1] + "\n" : "\n");
        }
      }
      return head + body.toString() + "\n\\end\\\n";
    }
  }

  @Test
  void theBestAndTheNBestEqualBruteForce() throws IOException {
    for (int seed = 0; seed < 15; seed++) {
      Task task = new Task(seed);
      for (int trial = 0; trial < 20; trial++) {
        List<String> characters = task.characters(trial % 10);
        String line = String.join("", characters);
        double[] costs = allCuts(characters).stream().mapToDouble(task::cost).sorted().toArray();
        Segmentation best = task.segmenter.best(line);
        assertThat(best.cost()).isCloseTo(costs[0], within(1e-3));
        assertThat(task.cost(best.text())).isCloseTo(costs[0], within(1e-3));

        int count = 1 + task.random.nextInt(trial < 10 ? 8 : 300);
        List<Segmentation> list = task.segmenter.best(line, count);
        assertThat(list.stream().map(Segmentation::text))
            .hasSize(Math.min(count, costs.length))
            .doesNotHaveDuplicates()
            .allMatch(text -> text.replace(" ", "").equals(line));
        for (int rank = 0; rank < list.size(); rank++) {
          assertThat(list.get(rank).cost()).isCloseTo(costs[rank], within(1e-3));
          assertThat(task.cost(list.get(rank).text())).isCloseTo(costs[rank], within(1e-3));
        }
      }
    }
  }

  @Test
  void aLineOfSeveralWindowsGetsTheResultOfOneSearch() throws IOException {
    Task task = new Task(99);
    String line = String.join("", task.characters(20_000));
    Segmentation windowed = task.segmenter.best(line);
    assertThat(windowed.text().replace(" ", "")).isEqualTo(line);
    assertThat(windowed.cost()).isCloseTo(task.cost(windowed.text()), within(0.02));
    assertThat(windowed.cost()).isCloseTo(task.segmenter.best(line, 1).get(0).cost(), within(0.02));
  }

  @Test
  void spellingsHaveAlmostAllOfTheProbabilityAndNoMore() throws IOException {
    Task task = new Task(5);
    List<String> level = List.of("");
    double sum = 0;
    for (int length = 1; length <= 8; length++) {
      level = level.stream().flatMap(word -> ALPHABET.stream().map(word::concat)).toList();
      sum += level.stream().mapToDouble(word -> Math.exp(-task.spell(word))).sum();
    }
    assertThat(sum).isBetween(0.7, 1.0);
  }

  private static List<String> allCuts(List<String> characters) {
    List<String> cuts = List.of("");
    for (String next : characters) {
      cuts =
          cuts.stream()
              .flatMap(cut -> List.of(cut + next, (cut + " " + next).strip()).stream().distinct())
              .toList();
    }
    return cuts;
  }
}
