package org.querent.decoder.internal.results;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts of errors against {@code words} reference words in {@code sentences} utterances. */
public record WordErrors(
    long words,
    long insertions,
    long deletions,
    long substitutions,
    long sentences,
    long wrongSentences) {
  public static final WordErrors NONE = new WordErrors(0, 0, 0, 0, 0, 0);

  /** One column of an alignment. A side is null where the other's word has no partner. */
  public record Pair(@Nullable String reference, @Nullable String hypothesis) {
    public boolean isError() {
      return reference == null || !reference.equals(hypothesis);
    }
  }

  /** The errors of one utterance. */
  public static WordErrors of(int[] reference, int[] hypothesis) {
    int[] partner = EditAlignment.align(reference, hypothesis);
    int inserted = 0;
    int replaced = 0;
    for (int i = 0; i < partner.length; i++) {
      inserted += partner[i] < 0 ? 1 : 0;
      replaced += partner[i] >= 0 && reference[partner[i]] != hypothesis[i] ? 1 : 0;
    }
    int deleted = reference.length - (hypothesis.length - inserted);
    int wrong = inserted + deleted + replaced > 0 ? 1 : 0;
    return new WordErrors(reference.length, inserted, deleted, replaced, 1, wrong);
  }

  public static WordErrors of(List<String> reference, List<String> hypothesis) {
    Map<String, Integer> ids = new HashMap<>();
    return of(ids(reference, ids), ids(hypothesis, ids));
  }

  /** The alignment whose errors {@link #of} counts. */
  public static List<Pair> align(List<String> reference, List<String> hypothesis) {
    Map<String, Integer> ids = new HashMap<>();
    int[] partner = EditAlignment.align(ids(reference, ids), ids(hypothesis, ids));
    List<Pair> pairs = new ArrayList<>();
    int next = 0;
    for (int i = 0; i <= partner.length; i++) {
      while (next < (i < partner.length ? partner[i] : reference.size())) {
        pairs.add(new Pair(reference.get(next++), null));
      }
      if (i < partner.length) {
        pairs.add(new Pair(partner[i] < 0 ? null : reference.get(next++), hypothesis.get(i)));
      }
    }
    return pairs;
  }

  public WordErrors plus(WordErrors other) {
    return new WordErrors(
        words + other.words,
        insertions + other.insertions,
        deletions + other.deletions,
        substitutions + other.substitutions,
        sentences + other.sentences,
        wrongSentences + other.wrongSentences);
  }

  public long errors() {
    return insertions + deletions + substitutions;
  }

  /** The word error rate in percent. */
  public double rate() {
    return 100.0 * errors() / Math.max(1, words);
  }

  /** The line that Kaldi's compute-wer prints first. */
  public String summary() {
    return String.format(Locale.ROOT, "%%WER %.2f %s", rate(), counts());
  }

  /** The bracket of that line. */
  public String counts() {
    return String.format(
        Locale.ROOT,
        "[ %d / %d, %d ins, %d del, %d sub ]",
        errors(),
        words,
        insertions,
        deletions,
        substitutions);
  }

  private static int[] ids(List<String> words, Map<String, Integer> ids) {
    return words.stream().mapToInt(word -> ids.computeIfAbsent(word, w -> ids.size())).toArray();
  }
}
