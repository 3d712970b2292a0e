package org.querent.decoder.internal.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;

/**
 * A random back-off model over the words w1, w2, ..., scored straight from the definition. Its
 * state is the whole history, so it shares nothing with the product's models.
 */
final class RandomLm implements LanguageModel, Vocabulary {
  private final int order;
  private final int words;
  private final Map<List<Integer>, float[]> ngrams = new LinkedHashMap<>();

  /** Ids: 0 is unknown, 1 to {@code words} are the words, then the sentence start and end. */
  RandomLm(Random random, int order, int words) {
    this.order = order;
    this.words = words;
    grow(random, List.of());
  }

  private void grow(Random random, List<Integer> history) {
    for (int word = 0; word < size(); word++) {
      if (history.isEmpty() || (word != sentenceStart() && random.nextInt(3) > 0)) {
        List<Integer> ngram = append(history, word);
        boolean extended = ngram.size() < order && word != sentenceEnd();
        float backoff = extended ? -random.nextFloat() : 0;
        ngrams.put(ngram, new float[] {-0.05f - 2 * random.nextFloat(), backoff});
        if (extended) {
          grow(random, ngram);
        }
      }
    }
  }

  float log10(List<Integer> history, int word) {
    float[] entry = ngrams.get(append(history, word));
    if (entry != null) {
      return entry[0];
    }
    float backoff = ngrams.getOrDefault(history, new float[2])[1];
    return backoff + log10(history.subList(1, history.size()), word);
  }

  String toArpa() {
    StringBuilder text = new StringBuilder("\\data\\\n");
    StringBuilder body = new StringBuilder();
    for (int length = 1; length <= order; length++) {
      body.append("\n\\").append(length).append("-grams:\n");
      int count = 0;
      for (var entry : ngrams.entrySet()) {
        if (entry.getKey().size() == length) {
          String names = String.join(" ", entry.getKey().stream().map(this::word).toList());
          body.append(entry.getValue()[0]).append('\t').append(names);
          body.append(length < order ? "\t" + entry.getValue()[1] : "").append('\n');
          count++;
        }
      }
      text.append("ngram ").append(length).append('=').append(count).append('\n');
    }
    return text.append(body).append("\n\\end\\\n").toString();
  }

  /** The model as an acceptor with a state for every history, and so with no back-off arcs. */
  Fst toFst() {
    FstBuilder fst = new FstBuilder();
    List<List<Integer>> histories = new ArrayList<>(List.of(shift(List.of(), sentenceStart())));
    Map<List<Integer>, Integer> states = new HashMap<>(Map.of(histories.get(0), fst.addState()));
    for (int state = 0; state < histories.size(); state++) {
      List<Integer> history = histories.get(state);
      fst.setFinal(state, cost(history, sentenceEnd()));
      for (int word = 1; word <= words; word++) {
        List<Integer> next = shift(history, word);
        if (!states.containsKey(next)) {
          states.put(next, fst.addState());
          histories.add(next);
        }
        fst.addArc(state, word, word, cost(history, word), states.get(next));
      }
    }
    return fst.setStart(0).build();
  }

  private float cost(List<Integer> history, int word) {
    return (float) (-Math.log(10) * log10(history, word));
  }

  private List<Integer> shift(List<Integer> history, int word) {
    List<Integer> longer = append(history, word);
    return longer.subList(Math.max(0, longer.size() - order + 1), longer.size());
  }

  private static List<Integer> append(List<Integer> history, int word) {
    List<Integer> longer = new ArrayList<>(history);
    longer.add(word);
    return longer;
  }

  @Override
  public int order() {
    return order;
  }

  @Override
  public Vocabulary vocabulary() {
    return this;
  }

  @Override
  public LmState newState() {
    return new LmState(order - 1);
  }

  @Override
  public void beginSentence(LmState state) {
    score(newState(), sentenceStart(), state);
  }

  @Override
  public float score(LmState in, int word, LmState out) {
    List<Integer> history = new ArrayList<>();
    for (int slot = 0; slot < in.size() && in.get(slot) != 0; slot++) {
      history.add((int) in.get(slot) - 1);
    }
    List<Integer> next = shift(history, word);
    for (int slot = 0; slot < out.size(); slot++) {
      out.set(slot, slot < next.size() ? next.get(slot) + 1 : 0);
    }
    return log10(history, word);
  }

  @Override
  public int size() {
    return words + 3;
  }

  @Override
  public int id(String word) {
    for (int id = 1; id < size(); id++) {
      if (word(id).equals(word)) {
        return id;
      }
    }
    return 0;
  }

  @Override
  public String word(int id) {
    return id == 0 ? "<unk>" : id <= words ? "w" + id : id == sentenceStart() ? "<s>" : "</s>";
  }

  @Override
  public int unknown() {
    return 0;
  }

  @Override
  public int sentenceStart() {
    return words + 1;
  }

  @Override
  public int sentenceEnd() {
    return words + 2;
  }
}
