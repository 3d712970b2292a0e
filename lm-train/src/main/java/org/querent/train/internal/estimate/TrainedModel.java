package org.querent.train.internal.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.querent.lm.internal.NgramSource;
import org.querent.train.internal.sort.Packing;
import org.querent.train.internal.sort.Tape;
import org.querent.train.internal.sort.Workspace;

/** A model whose unigrams are in memory and whose longer n-grams lie in the workspace. */
public final class TrainedModel implements NgramSource {
  /** Some n-grams of one length. Several threads may list parts at once. */
  interface Part {
    /** Lists the n-grams, with the help of a buffer from {@link #newBuffer}. */
    void forEach(long[] buffer, Visitor visitor);
  }

  private static final int UNIGRAMS_IN_A_PART = 1 << 12;

  final float[] unigramProbabilities;
  final float[] unigramBackoffs;

  private final List<String> words;
  private final Workspace workspace;

  /** By length from 2. The value is the probability, with the back-off weight above it. */
  private final Packing[] packings;

  /** By length from 2, and bucket. */
  private final Tape[][] tapes;

  TrainedModel(List<String> words, int order, int buckets, Workspace workspace) {
    this.words = words;
    this.workspace = workspace;
    unigramProbabilities = new float[words.size()];
    unigramBackoffs = new float[words.size()];
    packings = new Packing[order + 1];
    tapes = new Tape[order + 1][buckets];
    for (int length = 2; length <= order; length++) {
      packings[length] = new Packing(length, words.size(), length < order ? Long.SIZE : Float.SIZE);
      Arrays.setAll(tapes[length], bucket -> new Tape(workspace));
    }
  }

  /** Adds the n-grams of one length that come from one bucket. */
  final class Writer {
    private final Packing packing;
    private final Tape.Writer out;

    Writer(int length, int bucket) {
      packing = packings[length];
      out = tapes[length][bucket].new Writer();
    }

    void add(int[] ngram, float logProbability, float backoff) {
      out.add(packing, ngram, (toValue(backoff) << Float.SIZE) | toValue(logProbability));
    }

    void flush() {
      out.flush();
    }
  }

  static long toValue(float number) {
    return Integer.toUnsignedLong(Float.floatToRawIntBits(number));
  }

  static float toFloat(long value) {
    return Float.intBitsToFloat((int) value);
  }

  /** The longest length of which an n-gram was kept. */
  @Override
  public int order() {
    int order = tapes.length - 1;
    while (size(order) == 0) {
      order--;
    }
    return order;
  }

  @Override
  public List<String> words() {
    return words;
  }

  /** The exact numbers. */
  @Override
  public List<Long> expectedCounts() {
    return IntStream.rangeClosed(1, order()).mapToObj(this::size).toList();
  }

  @Override
  public void forEach(Visitor visitor) {
    long[] buffer = newBuffer();
    for (int length = 1; length <= order(); length++) {
      parts(length).forEach(part -> part.forEach(buffer, visitor));
    }
  }

  long[] newBuffer() {
    return new long[workspace.blockLongs()];
  }

  List<Part> parts(int length) {
    List<Part> parts = new ArrayList<>();
    if (length == 1) {
      IntStream.iterate(0, from -> from < words.size(), from -> from + UNIGRAMS_IN_A_PART)
          .forEach(from -> parts.add((buffer, visitor) -> listUnigrams(from, visitor)));
      return parts;
    }
    for (Tape tape : tapes[length]) {
      IntStream.range(0, tape.blocks())
          .forEach(
              block ->
                  parts.add(
                      (buffer, visitor) ->
                          list(length, buffer, tape.read(block, buffer, 0), visitor)));
    }
    return parts;
  }

  private long size(int length) {
    return length == 1
        ? words.size()
        : Arrays.stream(tapes[length]).mapToLong(Tape::longs).sum() / packings[length].width();
  }

  private void listUnigrams(int from, Visitor visitor) {
    int[] ngram = new int[1];
    for (int word = from; word < Math.min(words.size(), from + UNIGRAMS_IN_A_PART); word++) {
      ngram[0] = word;
      visitor.visit(ngram, 1, unigramProbabilities[word], unigramBackoffs[word]);
    }
  }

  private void list(int length, long[] records, int longs, Visitor visitor) {
    Packing packing = packings[length];
    int[] ngram = new int[length];
    for (int at = 0; at < longs; at += packing.width()) {
      packing.unpack(records, at, ngram);
      long value = packing.value(records, at);
      visitor.visit(ngram, length, toFloat(value), toFloat(value >>> Float.SIZE));
    }
  }
}
