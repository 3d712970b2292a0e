package org.querent.lm.internal;

/**
 * How to compile a model.
 *
 * @param quantizeBits the bits of each stored probability and back-off weight, or {@link #EXACT}
 * @param memory the bytes of heap that sorting may take
 * @param threads how many threads may work
 */
public record BuildOptions(int quantizeBits, long memory, int threads) {
  /** Keeps every value as it is. */
  public static final int EXACT = 0;

  public static final int MIN_BITS = 2;
  public static final int MAX_BITS = 16;

  public BuildOptions {
    if (quantizeBits != EXACT && (quantizeBits < MIN_BITS || quantizeBits > MAX_BITS)) {
      throw new IllegalArgumentException("cannot quantize to " + quantizeBits + " bits");
    }
    if (memory < 1 || threads < 1) {
      throw new IllegalArgumentException("memory and threads must be positive");
    }
  }

  /** The exact layout on all cores, in half of the heap but at most 1 GiB. */
  public static BuildOptions defaults() {
    Runtime runtime = Runtime.getRuntime();
    return new BuildOptions(
        EXACT, Math.min(1L << 30, runtime.maxMemory() / 2), runtime.availableProcessors());
  }
}
