package org.querent.train;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.querent.lm.internal.table.PlainModel;
import org.querent.train.internal.text.Sentences;

/** The three smoothings by their definitions, on maps: the oracle for the trainer. */
final class Textbook {
  final Map<List<String>, Long> raw = new HashMap<>();

  private final TrainOptions options;
  private final Set<String> words;
  private final Map<List<String>, Long> counts = new HashMap<>();
  private final Map<List<String>, Double> probabilities = new HashMap<>();
  private final Map<List<String>, Double> backoffs = new HashMap<>();

  Textbook(List<String> lines, TrainOptions options) {
    this.options = options;
    List<List<String>> sentences = lines.stream().flatMap(l -> Sentences.of(l).stream()).toList();
    Map<String, Long> seen =
        sentences.stream()
            .flatMap(List::stream)
            .collect(Collectors.groupingBy(word -> word, Collectors.counting()));
    words =
        seen.keySet().stream()
            .filter(word -> !word.equals("<unk>") && seen.get(word) > options.cutoff(1))
            .sorted(Comparator.<String, Long>comparing(seen::get).reversed().thenComparing(w -> w))
            .limit(options.maxWords())
            .collect(Collectors.toSet());
    words.addAll(List.of("<unk>", "<s>", "</s>"));
    sentences.forEach(this::count);
    raw.keySet().stream()
        .filter(ngram -> ngram.size() > 1 && options.smoothing() == Smoothing.KNESER_NEY)
        .forEach(ngram -> counts.merge(suffix(ngram), 1L, Long::sum));
    raw.forEach(counts::putIfAbsent);
    counts.putIfAbsent(List.of("<unk>"), 0L);
    for (int length = 1; length <= options.order(); length++) {
      int wanted = length;
      List<List<String>> ngrams = counts.keySet().stream().filter(n -> n.size() == wanted).toList();
      double[] discounts = discounts(ngrams);
      ngrams.stream()
          .collect(Collectors.groupingBy(ngram -> ngram.subList(0, wanted - 1)))
          .forEach((history, followers) -> smooth(history, followers, discounts));
    }
    probabilities.put(List.of("<s>"), 1.0);
  }

  PlainModel model() {
    int order = probabilities.keySet().stream().mapToInt(List::size).max().orElseThrow();
    Map<List<String>, PlainModel.Entry> ngrams = new LinkedHashMap<>();
    probabilities.forEach(
        (ngram, p) -> {
          boolean isHistory = ngram.size() < order && !ngram.contains("</s>");
          double backoff =
              options.smoothing() == Smoothing.STUPID && isHistory
                  ? 0.4
                  : backoffs.getOrDefault(ngram, 1.0);
          ngrams.put(
              ngram, new PlainModel.Entry((float) Math.log10(p), (float) Math.log10(backoff)));
        });
    return new PlainModel(ngrams);
  }

  private void count(List<String> sentence) {
    List<String> tokens = new ArrayList<>(List.of("<s>"));
    sentence.forEach(w -> tokens.add(options.mapToUnknown() && !words.contains(w) ? "<unk>" : w));
    tokens.add("</s>");
    for (int to = 2; to <= tokens.size(); to++) {
      for (int from = Math.max(0, to - options.order()); from < to; from++) {
        raw.merge(List.copyOf(tokens.subList(from, to)), 1L, Long::sum);
      }
    }
  }

  private double[] discounts(List<List<String>> ngrams) {
    double[] n = new double[6];
    ngrams.forEach(ngram -> n[(int) Math.min(5, counts.get(ngram))]++);
    double[] discounts = new double[4];
    for (int k = 1; k <= 3 && options.smoothing() != Smoothing.STUPID; k++) {
      discounts[k] = k - (k + 1) * (n[1] / (n[1] + 2 * n[2])) * n[k + 1] / n[k];
      if (!(discounts[k] > 0) || (options.smoothing() == Smoothing.ABSOLUTE && discounts[k] == k)) {
        return new double[] {0, 0.5, 1, 1.5};
      }
    }
    return discounts;
  }

  private void smooth(List<String> history, List<List<String>> followers, double[] discounts) {
    double total = followers.stream().mapToLong(counts::get).sum();
    Map<List<String>, Double> own = new HashMap<>();
    for (List<String> ngram : followers) {
      if (words.containsAll(ngram)
          && (history.isEmpty() || raw.get(ngram) > options.cutoff(ngram.size()))) {
        long count = counts.get(ngram);
        own.put(ngram, (count - discounts[(int) Math.min(count, 3)]) / total);
      }
    }
    if (options.smoothing() == Smoothing.STUPID) {
      own.forEach((ngram, p) -> probabilities.put(ngram, p > 0 ? p : 0.4 / total));
      return;
    }
    double freed = 1 - own.values().stream().mapToDouble(p -> p).sum();
    boolean interpolated =
        options.smoothing() == Smoothing.KNESER_NEY || own.size() == words.size() - 1;
    own.forEach(
        (ngram, p) -> probabilities.put(ngram, p + (interpolated ? freed : 0) * lower(ngram)));
    double unseen = 1 - own.keySet().stream().mapToDouble(this::lower).sum();
    backoffs.put(history, interpolated ? freed : freed / unseen);
  }

  private double lower(List<String> ngram) {
    return ngram.size() == 1 ? 1.0 / (words.size() - 1) : probabilities.get(suffix(ngram));
  }

  private static List<String> suffix(List<String> ngram) {
    return ngram.subList(1, ngram.size());
  }
}
