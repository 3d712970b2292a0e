package org.querent.decoder.internal.words;

import java.util.List;
import org.querent.decoder.internal.compile.WordForms;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;

/**
 * An LM with added words. They go by a {@link #key}, since one may be spelled like a word of the
 * graph, to give that another pronunciation.
 */
final class ExtendedModel implements LanguageModel, Vocabulary {
  /** No word of an LM begins with a space. */
  private static final String KEY = " ";

  private final LanguageModel inner;
  private final Vocabulary words;
  private final int size;
  private final List<Tailor.Added> added;
  private final boolean isLarge;
  private final LmState empty;

  /** The word whose score tells how much a context favours a word that the model lacks. */
  private final int probe;

  private final float probeUnigram;

  private ExtendedModel(LanguageModel inner, List<Tailor.Added> added, boolean isLarge) {
    this.inner = inner;
    this.words = inner.vocabulary();
    this.size = words.size();
    this.added = added;
    this.isLarge = isLarge;
    this.empty = inner.newState();
    this.probe = isLarge ? words.unknown() : words.sentenceStart();
    this.probeUnigram = inner.score(empty, probe, inner.newState());
  }

  /**
   * What the graph charges: all back-off weights, as for {@code <s>}, which ends no n-gram; then
   * the word's own probability. The history is empty after it.
   */
  static LanguageModel small(LanguageModel inner, List<Tailor.Added> added) {
    return new ExtendedModel(inner, added, false);
  }

  /** A word that the model has is that word. Another is {@code <unk>} with its own unigram. */
  static LanguageModel large(LanguageModel inner, List<Tailor.Added> added) {
    return new ExtendedModel(inner, added, true);
  }

  /** The log10 weight of the path of G that reads a word from the empty history back to it. */
  static float byBackOff(LanguageModel small, String word) {
    LmState state = small.newState();
    int probe = small.vocabulary().sentenceStart();
    float alone = small.score(state, probe, small.newState());
    float unigram = small.score(state, small.vocabulary().id(word), state);
    return unigram + (small.score(state, probe, state) - alone);
  }

  /** What the added word of this index is called in the vocabulary, in any letter case. */
  static String key(int index) {
    return KEY + index;
  }

  @Override
  public float score(LmState in, int word, LmState out) {
    if (word < size) {
      return inner.score(in, word, out);
    }
    float context = inner.score(in, probe, out) - probeUnigram;
    if (!isLarge) {
      out.copyFrom(empty);
    }
    return added.get(word - size).log10() + (Float.isFinite(context) ? context : 0);
  }

  @Override
  public int id(String word) {
    if (!word.startsWith(KEY)) {
      return words.id(word);
    }
    int index = Integer.parseInt(word.substring(KEY.length()));
    int known = WordForms.idInAnyCase(words, added.get(index).name());
    return isLarge && known != words.unknown() ? known : size + index;
  }

  @Override
  public String word(int id) {
    return id < size ? words.word(id) : key(id - size);
  }

  @Override
  public int size() {
    return size + added.size();
  }

  @Override
  public int unknown() {
    return words.unknown();
  }

  @Override
  public int sentenceStart() {
    return words.sentenceStart();
  }

  @Override
  public int sentenceEnd() {
    return words.sentenceEnd();
  }

  @Override
  public int order() {
    return inner.order();
  }

  @Override
  public Vocabulary vocabulary() {
    return this;
  }

  @Override
  public LmState newState() {
    return inner.newState();
  }

  @Override
  public void beginSentence(LmState state) {
    inner.beginSentence(state);
  }
}
