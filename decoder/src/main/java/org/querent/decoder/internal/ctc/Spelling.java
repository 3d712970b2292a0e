package org.querent.decoder.internal.ctc;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The token strings that write a word, as paths from position 0 to {@code length}. With word pieces
 * there are many, and a model may use any.
 *
 * @param key equal for two spellings that share a token string
 * @param steps each lies on a path
 * @param cost of choosing this spelling for its word
 */
public record Spelling(String key, int length, List<Step> steps, float cost) {
  /** A token that covers the positions {@code [from, to)}. */
  public record Step(int from, int to, int token) {}

  /** One string of at least one token. */
  public static Spelling of(int[] tokens, float cost) {
    List<Step> steps =
        IntStream.range(0, tokens.length).mapToObj(i -> new Step(i, i + 1, tokens[i])).toList();
    return new Spelling(Arrays.toString(tokens), tokens.length, steps, cost);
  }
}
