package org.querent.decoder.internal.correction;

import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;

/** One model's word id for each output label, looked up once. */
public final class WordMap {
  /** A word that the model lacks. */
  static final int MISSING = -1;

  /** A silence, noise or marker that the model lacks: it passes the model by. */
  static final int FILLER = -2;

  /** The log10 unigram probability of a missing word where {@code <unk>} gives no better one. */
  public static final float FLOOR = -7;

  /** Up to this many missing words each take the whole probability of {@code <unk>}. */
  private static final int FEW = 100;

  /** Below this, {@code <unk>} is only a stand-in for a model with a closed vocabulary. */
  public static final float NO_UNKNOWN = -90;

  private final LanguageModel model;
  private final int[] ids;
  private final float missingOffset;
  private int found;
  private int missing;
  private String example = "";

  private WordMap(
      LanguageModel model,
      int labels,
      IntFunction<@Nullable String> words,
      UnaryOperator<String> spelling) {
    this.model = model;
    this.ids = new int[labels];
    Vocabulary vocabulary = model.vocabulary();
    for (int label = 1; label < labels; label++) {
      String word = words.apply(label);
      ids[label] = word == null ? MISSING : lookUp(vocabulary, word, spelling.apply(word));
    }
    LmState empty = model.newState();
    float unknown = model.score(empty, vocabulary.unknown(), empty);
    if (unknown < NO_UNKNOWN) {
      // Minus infinity cannot be lifted by an offset, and stays out of reach.
      missingOffset = Float.isInfinite(unknown) ? 0 : FLOOR - unknown;
    } else if (missing > FEW) {
      // <unk> stands for all other words together. In an open-vocabulary model it is as likely as
      // a common word, and thousands of words that each took it whole would swamp the real ones.
      missingOffset = -Math.min((float) Math.log10(missing), Math.max(0, unknown - FLOOR));
    } else {
      missingOffset = 0;
    }
  }

  /**
   * Matches the words as they are, or all in lower or upper case if most are missing otherwise.
   *
   * @param words the word of each label, or null for a label that is not in use
   */
  static WordMap of(LanguageModel model, int labels, IntFunction<@Nullable String> words) {
    WordMap best = new WordMap(model, labels, words, word -> word);
    if (best.missing > best.found) {
      WordMap lower = new WordMap(model, labels, words, word -> word.toLowerCase(Locale.ROOT));
      WordMap upper = new WordMap(model, labels, words, word -> word.toUpperCase(Locale.ROOT));
      WordMap folded = lower.found >= upper.found ? lower : upper;
      return folded.found > 2 * best.found ? folded : best;
    }
    return best;
  }

  LanguageModel model() {
    return model;
  }

  /** The model's id, {@link #MISSING} or {@link #FILLER}. */
  int id(int label) {
    return label < ids.length ? ids[label] : MISSING;
  }

  /** What a missing word adds to the log10 probability of {@code <unk>}. */
  float missingOffset() {
    return missingOffset;
  }

  int found() {
    return found;
  }

  int missing() {
    return missing;
  }

  /** One of the missing words. */
  String example() {
    return example;
  }

  private int lookUp(Vocabulary vocabulary, String word, String spelled) {
    int id = vocabulary.id(spelled);
    if (id == vocabulary.unknown() && !spelled.equals(word)) {
      id = vocabulary.id(word);
    }
    if (id == vocabulary.sentenceStart() || id == vocabulary.sentenceEnd()) {
      return FILLER;
    }
    if (id != vocabulary.unknown()) {
      found++;
      return id;
    }
    if (word.equalsIgnoreCase("<unk>") || word.equalsIgnoreCase("[unk]")) {
      LmState empty = model.newState();
      return model.score(empty, id, empty) < NO_UNKNOWN ? MISSING : id;
    }
    if (isFiller(word)) {
      return FILLER;
    }
    if (missing++ == 0) {
      example = word;
    }
    return MISSING;
  }

  /** Toolkits write such words in brackets or plus signs, or as Kaldi's !SIL and #0. */
  public static boolean isFiller(String word) {
    int last = word.length() - 1;
    int bracket = last < 2 ? -1 : "<[{+".indexOf(word.charAt(0));
    return (bracket >= 0 && word.charAt(last) == ">]}+".charAt(bracket))
        || word.equalsIgnoreCase("!sil")
        || word.equals("#0");
  }
}
