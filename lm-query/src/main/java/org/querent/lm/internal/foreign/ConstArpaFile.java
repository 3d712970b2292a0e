package org.querent.lm.internal.foreign;

import org.querent.io.internal.MappedFile;

/**
 * The structure of Kaldi's const-arpa file: a trie whose children add a newer word. Logarithms are
 * natural, and words are the ids of a separate symbol table.
 *
 * <pre>
 * {@code <LmInfo>}      the ids of the start, the end and the unknown word (or -1), the order
 * {@code <LmStates>}    32-bit cells. A node is its probability, its back-off weight, the number of its
 *               children, and for each child in the order of the ids its word and a link
 * {@code <LmUnigram>}   for each id, the cell of its node plus one (64 bits), or 0
 * {@code <LmOverflow>}  the same for nodes that lie too far from their parent for a link
 * </pre>
 *
 * An even link is the probability of a child that needs no node. Half of an odd one is the distance
 * in cells to the child's node or, if the link is negative, an index into the overflow table. Here
 * a node is named by its offset in the file, and 0 is none.
 */
final class ConstArpaFile {
  static final String MAGIC = "\0B<ConstArpaLm> ";

  private static final int HEAD_BYTES = 12;
  private static final int CHILD_BYTES = 8;
  private static final int INTERPOLATIONS = 6;
  private static final double LOG10_E = 1 / Math.log(10);

  final MappedFile file;
  final int sentenceStart;
  final int sentenceEnd;
  final int unknown;
  final int order;
  final int symbols;
  private final long cells;
  private final long cellsEnd;
  private final long unigrams;
  private final long overflow;
  private final long overflowSize;

  ConstArpaFile(MappedFile file) {
    this.file = file;
    Layout layout = new Layout(file);
    expect(layout, MAGIC + "<LmInfo> ");
    sentenceStart = (int) number(layout, Integer.BYTES, 0, Integer.MAX_VALUE, "the id of <s>");
    sentenceEnd = (int) number(layout, Integer.BYTES, 0, Integer.MAX_VALUE, "the id of </s>");
    unknown = (int) number(layout, Integer.BYTES, -1, Integer.MAX_VALUE, "the id of <unk>");
    order = (int) number(layout, Integer.BYTES, 1, 255, "the order");
    expect(layout, "</LmInfo> <LmStates> ");
    long size = number(layout, Long.BYTES, 0, Layout.MAX_COUNT, "the size of the states");
    cells = layout.take(size * Integer.BYTES, "the n-grams");
    cellsEnd = layout.position();
    expect(layout, "</LmStates> <LmUnigram> ");
    symbols = (int) number(layout, Integer.BYTES, 0, Integer.MAX_VALUE - 8, "the word count");
    unigrams = layout.take((long) symbols * Long.BYTES, "the unigrams");
    expect(layout, "</LmUnigram> <LmOverflow> ");
    overflowSize = number(layout, Integer.BYTES, 0, Integer.MAX_VALUE, "the overflow count");
    overflow = layout.take(overflowSize * Long.BYTES, "the overflow table");
    expect(layout, "</LmOverflow> </ConstArpaLm> ");
  }

  private static void expect(Layout layout, String tokens) {
    long at = layout.position();
    if (!layout.takeText(tokens.length(), "a section's mark").equals(tokens)) {
      throw Layout.corrupt(layout.file(), at, tokens.trim() + " should be here");
    }
  }

  /** Kaldi writes the size of a number before it. */
  private static long number(Layout layout, int bytes, long least, long most, String name) {
    layout.inRange(layout.takeByte(name), bytes, bytes, "the width of " + name);
    long value = bytes == Long.BYTES ? layout.takeLong(name) : layout.takeInt(name);
    return layout.inRange(value, least, most, name);
  }

  boolean hasUnigram(int symbol) {
    return symbol >= 0 && symbol < symbols && file.getLong(unigrams + 8L * symbol) != 0;
  }

  /** The node of a symbol that {@link #hasUnigram has a unigram}. */
  long unigram(int symbol) {
    return listed(unigrams + 8L * symbol);
  }

  float logProbability(long node) {
    return (float) (file.getFloat(node) * LOG10_E);
  }

  float backoff(long node) {
    return (float) (file.getFloat(node + 4) * LOG10_E);
  }

  /** The offset of a node's first child. */
  static long begin(long node) {
    return node + HEAD_BYTES;
  }

  /** The offset of the child after {@code child}. */
  static long next(long child) {
    return child + CHILD_BYTES;
  }

  /** The offset past a node's last child. */
  long end(long node) {
    long end = begin(node) + Integer.toUnsignedLong(file.getInt(node + 8)) * CHILD_BYTES;
    if (end > cellsEnd) {
      throw Layout.corrupt(file, node, "a history has more words than there is room for");
    }
    return end;
  }

  /** The offset of the child of {@code node} that adds {@code symbol}, or 0. */
  long child(long node, int symbol) {
    long low = begin(node);
    long high = end(node);
    long least = 0;
    long above = Math.max(symbols, symbol + 1L);
    // Ids are spread evenly enough for interpolation to save cache misses. Where they are not,
    // halving takes over.
    for (int probes = 0; low < high && symbol >= 0; probes++) {
      long count = (high - low) >>> 3;
      long step =
          probes < INTERPOLATIONS
              ? Math.min(count - 1, (long) ((float) (symbol - least) / (above - least) * count))
              : count >>> 1;
      long at = low + step * CHILD_BYTES;
      int found = symbol(at);
      if (found == symbol) {
        return at;
      } else if (found < symbol) {
        low = next(at);
        least = found + 1L;
      } else {
        high = at;
        above = found;
      }
    }
    return 0;
  }

  int symbol(long child) {
    return file.getInt(child);
  }

  /** The node of a child, or 0 if it has only a {@link #leafProbability}. */
  long node(long parent, long child) {
    int link = file.getInt(child + 4);
    if ((link & 1) == 0) {
      return 0;
    } else if (link / 2 > 0) {
      return checked(parent + (long) (link / 2) * Integer.BYTES, child);
    } else if (-(link / 2) >= overflowSize) {
      throw Layout.corrupt(file, child, "a link leads past the overflow table");
    }
    return listed(overflow - (long) (link / 2) * Long.BYTES);
  }

  float leafProbability(long child) {
    return logProbability(child + 4);
  }

  private long listed(long entry) {
    return checked(cells + (file.getLong(entry) - 1) * Integer.BYTES, entry);
  }

  private long checked(long node, long from) {
    if (node < cells || node > cellsEnd - HEAD_BYTES) {
      throw Layout.corrupt(file, from, "a link leads outside the n-grams");
    }
    return node;
  }
}
