package org.querent.decoder.internal.graph;

import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.BitSet;
import org.querent.io.internal.Container;
import org.querent.io.internal.MappedFile;

/**
 * A decoding graph in one flat run of 32-bit words, mapped from disk and shared by all threads.
 *
 * <pre>
 * header   start state, code shift, pdfs, labels, output labels, states, arcs, the slot or 0
 * int[pdfs + 1]   where each pdf's labels begin in the next table
 * int[labels]     the input labels, grouped by pdf; the empty label is the first of pdf 0
 * int[...]        a bit for each output label that is on some arc
 * states, in depth-first order, so that a path through a word is a run of memory:
 *   plain arc count, self-loop weight, self-loop code      (an infinite weight: no self-loop)
 *   (target, weight, code) ...                             emitting arcs without a word
 *   count, (target, weight, code, word) ...                emitting arcs with one, if WORDS
 *   final weight, count, (target, weight, code, word) ...  empty arcs, if EMPTY_OR_FINAL
 * the states that the slot leads out of, laid out likewise, and then the {@link Slot}
 * </pre>
 *
 * <p>Each run of arcs is sorted by weight, so the search stops at the first that is out of the
 * beam. A <em>state</em> is its offset times four plus the two flags, so a token knows without a
 * memory access whether it has rare work to do. An <em>arc</em> is its offset; a state's own offset
 * stands for its self-loop. A <em>code</em> holds the pdf above the shift, then which of that pdf's
 * labels the arc has, then a bit that is set if a word follows.
 *
 * <p>The one subclass, {@link Overlay}, is loaded only when words are added. Until then the JIT
 * binds every method here statically.
 */
public class SearchGraph {
  /** The flag of a state that has emitting arcs with a word. */
  public static final int WORDS = 1;

  /** The flag of a state that has empty arcs or is final. */
  public static final int EMPTY_OR_FINAL = 2;

  /** The ints of a state's head, and of a plain arc. */
  public static final int PLAIN_ARC = 3;

  /** The ints of an arc with a word, and of an empty arc. */
  public static final int WORD_ARC = 4;

  static final Container FORMAT = new Container("QRNTGRPH", 1, "Querent graph");
  static final int HEADER = 8;
  static final int SLOT_AT = 7;

  private final IntBuffer ints;
  private final int codeShift;
  private final int labelsAt;
  private final int usedWordsAt;

  SearchGraph(IntBuffer ints) {
    this.ints = ints;
    this.codeShift = ints.get(1);
    this.labelsAt = HEADER + ints.get(2) + 1;
    this.usedWordsAt = labelsAt + ints.get(3);
  }

  SearchGraph(SearchGraph other) {
    this(other.ints);
  }

  /** Maps a graph. The checksum costs little beside a start, and the search trusts each offset. */
  public static SearchGraph open(Path path) {
    MappedFile file = FORMAT.open(path);
    Container.verify(file);
    int length = Math.toIntExact(file.size() - Container.BODY - Container.TRAILER);
    return new SearchGraph(file.slice(Container.BODY, length).asIntBuffer());
  }

  public int start() {
    return ints.get(0);
  }

  /** The number of score columns that the graph needs. */
  public int pdfCount() {
    return ints.get(2);
  }

  /** One more than the highest output label. */
  public int wordCount() {
    return ints.get(4);
  }

  public int stateCount() {
    return ints.get(5);
  }

  public int arcCount() {
    return ints.get(6);
  }

  /** Whether some arc has this output label. */
  public boolean hasWord(int word) {
    return word < ints.get(4) && ((ints.get(usedWordsAt + (word >>> 5)) >>> word) & 1) != 0;
  }

  /** Whether words can be added. */
  public boolean hasSlot() {
    return at(SLOT_AT) != 0;
  }

  public Slot slot() {
    return hasSlot() ? Slot.read(ints, at(SLOT_AT)) : Slot.NONE;
  }

  /** The self-loop of a state, as an arc. Its plain arcs follow at steps of {@link #PLAIN_ARC}. */
  public static int selfLoop(int state) {
    return state >>> 2;
  }

  public int plainArcCount(int state) {
    return at(selfLoop(state));
  }

  /** The first arc with a word, for a state with {@link #WORDS}. */
  public int firstWordArc(int state) {
    return afterPlainArcs(state) + 1;
  }

  /** The first empty arc, for a state with {@link #EMPTY_OR_FINAL}. */
  public int firstEmptyArc(int state) {
    return 2 + ((state & WORDS) == 0 ? afterPlainArcs(state) : endOfRun(firstWordArc(state)));
  }

  /** The end of the run of word arcs or empty arcs that begins at {@code first}. */
  public int endOfRun(int first) {
    return first + WORD_ARC * at(first - 1);
  }

  /** The final weight, which is infinite for a state that is not final. */
  public float finalWeight(int state) {
    return (state & EMPTY_OR_FINAL) == 0
        ? Float.POSITIVE_INFINITY
        : Float.intBitsToFloat(at(firstEmptyArc(state) - 2));
  }

  /** Where an arc leads; not for a self-loop. */
  public int target(int arc) {
    return at(arc);
  }

  public float weight(int arc) {
    return Float.intBitsToFloat(at(arc + 1));
  }

  public int pdf(int arc) {
    return at(arc + 2) >>> codeShift;
  }

  /** The input label that the arc had in the FST, which is 0 for an empty arc. */
  public int label(int arc) {
    int variant = (at(arc + 2) & ((1 << codeShift) - 1)) >>> 1;
    return at(labelsAt + at(HEADER + pdf(arc)) + variant);
  }

  /** The input labels that read one of these columns of the scores. */
  public BitSet labelsOf(int[] pdfs) {
    BitSet labels = new BitSet();
    for (int pdf : pdfs) {
      if (pdf < pdfCount()) {
        for (int at = at(HEADER + pdf); at < at(HEADER + pdf + 1); at++) {
          labels.set(at(labelsAt + at));
        }
      }
    }
    return labels;
  }

  /** The output label, or 0. */
  public int word(int arc) {
    return (at(arc + 2) & 1) == 0 ? 0 : at(arc + 3);
  }

  /** The score column of each input label. */
  public int[] pdfOfLabel() {
    int[] pdfs = new int[at(3)];
    for (int pdf = 0; pdf < pdfCount(); pdf++) {
      for (int i = at(HEADER + pdf); i < at(HEADER + pdf + 1); i++) {
        pdfs[at(labelsAt + i)] = pdf;
      }
    }
    return pdfs;
  }

  /** Every read of a state or an arc comes through here. */
  int at(int index) {
    return ints.get(index);
  }

  private int afterPlainArcs(int state) {
    return selfLoop(state) + PLAIN_ARC * (1 + plainArcCount(state));
  }
}
