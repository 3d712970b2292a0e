package org.querent.lm.internal.foreign;

import java.util.ArrayList;
import java.util.List;
import org.querent.io.QuerentException;
import org.querent.io.internal.MappedFile;

/**
 * The start of a KenLM binary.
 *
 * <pre>
 *   0  the magic line with the format's version, padded with zeros
 *  56  known floats and integers, which show the byte order and alignment of the writer
 *  88  order (8 bits)           92  buckets for each entry of a hash table (float)
 *  96  kind (32 bits)          100  whether the file ends with the words (8 bits)
 * 104  the kind's version      108  a count for each length (64 bits), then padding to 8 bytes
 * </pre>
 *
 * The vocabulary's hashes follow, then the n-grams, then the words.
 */
record KenLmHeader(Kind kind, List<Long> counts, float multiplier, boolean hasWords) {
  static final String MAGIC = "mmap lm http://kheafield.com/code ";

  private static final String VERSION = "format version 5";
  private static final String ADVICE =
      "; use the model's ARPA file, or set QUERENT_KENLM to query it through your own KenLM";
  private static final int MAGIC_BYTES = 56;

  /** The data structures, in the order of their codes. */
  enum Kind {
    PROBING("probing"),
    REST_PROBING("probing with rest costs"),
    TRIE("trie"),
    QUANTIZED_TRIE("quantized trie"),
    ARRAY_TRIE("array-compressed trie"),
    QUANTIZED_ARRAY_TRIE("quantized, array-compressed trie");

    final String description;

    Kind(String description) {
      this.description = description;
    }

    boolean isProbing() {
      return this == PROBING || this == REST_PROBING;
    }

    boolean isQuantized() {
      return this == QUANTIZED_TRIE || this == QUANTIZED_ARRAY_TRIE;
    }

    boolean isArrayCompressed() {
      return this == ARRAY_TRIE || this == QUANTIZED_ARRAY_TRIE;
    }
  }

  static KenLmHeader read(Layout layout) {
    MappedFile file = layout.file();
    String line = layout.takeText(MAGIC_BYTES, "the header").substring(MAGIC.length());
    line = line.split("[\n\0]", 2)[0];
    if (line.equals("incomplete")) {
      throw new QuerentException(
          file.path(), "byte 0", "KenLM's build_binary did not finish this file; build it again");
    }
    if (!line.equals(VERSION)) {
      throw new QuerentException(
          file.path(),
          "byte " + MAGIC.length(),
          "this is KenLM's '" + line + "', and Querent reads '" + VERSION + "'" + ADVICE);
    }
    long probe = layout.take(32, "the header");
    if (file.getFloat(probe + 4) != 1
        || file.getInt(probe + 16) != -1
        || file.getLong(probe + 24) != 1) {
      throw new QuerentException(
          file.path(),
          "byte " + probe,
          "this KenLM file is corrupt, or from a big-endian or old 32-bit machine" + ADVICE);
    }
    int order = (int) layout.inRange(layout.takeInt("the header") & 0xff, 2, 255, "the order");
    float multiplier = Float.intBitsToFloat(layout.takeInt("the header"));
    int code = layout.takeInt("the header");
    if (code < 0 || code >= Kind.values().length) {
      throw new QuerentException(
          file.path(), "byte 96", "KenLM's data structure " + code + " is unknown" + ADVICE);
    }
    Kind kind = Kind.values()[code];
    if (kind.isProbing() && !(multiplier >= 1 && multiplier < 1e4f)) {
      throw Layout.corrupt(file, 92, "the probing multiplier is " + multiplier);
    }
    boolean hasWords = (layout.takeInt("the header") & 0xff) != 0;
    checkVersion(layout, layout.takeInt("the header"), kind.isProbing() ? 0 : 1, kind.description);
    List<Long> counts = new ArrayList<>();
    counts.add(layout.inRange(layout.takeLong("the header"), 1, Integer.MAX_VALUE - 8, "a count"));
    while (counts.size() < order) {
      counts.add(layout.inRange(layout.takeLong("the header"), 0, Layout.MAX_COUNT, "a count"));
    }
    layout.take(-layout.position() & 7, "the header");
    return new KenLmHeader(kind, List.copyOf(counts), multiplier, hasWords);
  }

  /** Several parts of a file have a version of their own. */
  static void checkVersion(Layout layout, int found, int known, String part) {
    if (found != known) {
      throw new QuerentException(
          layout.file().path(),
          "byte " + layout.position(),
          "KenLM's " + part + " has version " + found + ", and Querent reads " + known + ADVICE);
    }
  }

  int order() {
    return counts.size();
  }

  long count(int length) {
    return counts.get(length - 1);
  }
}
