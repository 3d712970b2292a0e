package org.querent.lm.internal.foreign;

import java.util.Objects;
import org.querent.io.QuerentException;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;
import org.querent.lm.internal.NgramSource;

/**
 * KenLM's probing model: an array of unigrams, then a {@link ProbingTable} for each length, keyed
 * by a hash of the words from the newest to the oldest.
 *
 * <p>A value is the probability, below the highest order the back-off weight, and in one kind a
 * rest cost, which left-to-right scoring has no use for. A probability is stored without its minus
 * sign if some longer n-gram ends with this one.
 */
final class KenLmProbing extends KenLmModel {
  private static final long HASH_FACTOR = 8978948897894561157L;
  private static final long WORD_FACTOR = Long.parseUnsignedLong("17894857484156487943");

  private final KenLmVocabulary vocabulary;
  private final int valueBytes;
  private final long unigrams;
  private final ProbingTable[] tables;

  KenLmProbing(Layout layout, KenLmHeader header) {
    super(layout.file(), header);
    KenLmVocabulary.Index index = KenLmVocabulary.Index.probing(layout, header);
    valueBytes = header.kind() == KenLmHeader.Kind.REST_PROBING ? 12 : 8;
    unigrams = layout.take((header.count(1) + 1) * valueBytes, "the unigrams");
    tables = new ProbingTable[slots];
    for (int length = 2; length <= header.order(); length++) {
      int entryBytes = Long.BYTES + (length < header.order() ? valueBytes : Float.BYTES);
      tables[length - 2] =
          new ProbingTable(layout, header.count(length), header.multiplier(), entryBytes);
    }
    vocabulary = new KenLmVocabulary(layout, header, index);
  }

  @Override
  public Vocabulary vocabulary() {
    return vocabulary;
  }

  @Override
  public float score(LmState in, int word, LmState out) {
    long at = unigrams + (long) Objects.checkIndex(word, vocabulary.size()) * valueBytes;
    int probability = file.getInt(at);
    prefetch(in, word, out);
    long context = in.get(0);
    out.set(0, slot(word, file.getFloat(at + Float.BYTES)));
    long hash = word;
    int matched = 1;
    while (context != 0 && probability >= 0) {
      int older = word(context);
      hash = extend(hash, older);
      at = tables[matched - 1].find(hash);
      if (at < 0) {
        break;
      }
      probability = file.getInt(at);
      context = 0;
      if (matched < slots) {
        context = in.get(matched);
        out.set(matched, slot(older, file.getFloat(at + Float.BYTES)));
      }
      matched++;
    }
    return finish(Float.intBitsToFloat(probability | Integer.MIN_VALUE), matched, context, in, out);
  }

  /**
   * The keys of all orders are known in advance, so their cache misses can overlap. Java has no
   * prefetch; loads serve if their result is stored, here in a field that the query overwrites.
   */
  private void prefetch(LmState in, int word, LmState out) {
    long hash = word;
    long loaded = 0;
    for (int slot = 0; slot < slots && in.get(slot) != 0; slot++) {
      hash = extend(hash, word(in.get(slot)));
      loaded ^= tables[slot].touch(hash);
    }
    out.setMatchedLength((int) loaded);
  }

  private static long extend(long hash, int older) {
    return (hash * HASH_FACTOR) ^ ((older + 1L) * WORD_FACTOR);
  }

  @Override
  public NgramSource ngrams() {
    throw new QuerentException(
        file.path(),
        "a KenLM probing binary holds only hashes of its n-grams, so it can score text but cannot"
            + " list them; use the model's ARPA file or a trie binary");
  }
}
