package org.querent.lm;

/** The words of a language model, with ids from 0. It always has the three special words. */
public interface Vocabulary {
  /** The number of ids. */
  int size();

  /** The id of {@code word}, or {@link #unknown()} if the model lacks it. */
  int id(String word);

  /** The word of an id. */
  String word(int id);

  /** The id of {@code <unk>}. */
  int unknown();

  /** The id of {@code <s>}. */
  int sentenceStart();

  /** The id of {@code </s>}. */
  int sentenceEnd();
}
