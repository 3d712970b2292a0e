package org.querent.lm.internal.compact;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.querent.io.QuerentException;
import org.querent.io.internal.Container;
import org.querent.io.internal.MappedFile;

/**
 * What a model's file says about itself, from {@link Container#BODY} to {@link Blocks#START}. It
 * has a checksum of its own, because opening does not read the rest.
 *
 * <pre>
 * int32 x 5  the order, the number of words, the ids of &lt;unk&gt;, &lt;s&gt; and &lt;/s&gt;
 * int32      the bits asked of quantization, or 0
 * int32 x 2  the length of each table of probabilities, and of back-off weights; 0 for floats
 * int64      the file offset of the unigrams
 * int64      for each length, the number of n-grams
 * zeros, and last an int32, the CRC-32C of all that
 * </pre>
 */
public record Header(
    List<Long> counts,
    int words,
    int unknown,
    int sentenceStart,
    int sentenceEnd,
    int quantizeBits,
    int probabilityCodes,
    int backoffCodes,
    long unigramsAt) {
  public static final Container CONTAINER = new Container("QRNT-LM\n", 1, "Querent language model");

  public static final int MAX_ORDER = 64;

  /** The longest value table. */
  public static final int MAX_CODES = 1 << 17;

  private static final int BYTES = Blocks.START - Container.BODY;
  private static final int CHECKSUM_AT = BYTES - Integer.BYTES;

  public int order() {
    return counts.size();
  }

  /** The width of a value whose table has this many codes. */
  public static int valueBits(int codes) {
    return codes == 0 ? Float.SIZE : Blocks.width(codes - 1);
  }

  long probabilityTablesAt() {
    return unigramsAt + (long) words * Blocks.UNIGRAM_BYTES;
  }

  long backoffTablesAt() {
    return probabilityTablesAt() + (order() - 1L) * probabilityCodes * Float.BYTES;
  }

  long vocabularyAt() {
    return backoffTablesAt() + (order() - 1L) * backoffCodes * Float.BYTES;
  }

  /** The stored form, to be written at {@link Container#BODY}. */
  public ByteBuffer toBytes() {
    ByteBuffer bytes = ByteBuffer.allocate(BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.putInt(order()).putInt(words).putInt(unknown).putInt(sentenceStart).putInt(sentenceEnd);
    bytes.putInt(quantizeBits);
    bytes.putInt(probabilityCodes).putInt(backoffCodes).putLong(unigramsAt);
    counts.forEach(bytes::putLong);
    return bytes.putInt(CHECKSUM_AT, checksum(bytes)).clear();
  }

  static Header read(MappedFile file) {
    if (file.size() < Blocks.START) {
      throw damaged(file);
    }
    ByteBuffer bytes = file.slice(Container.BODY, BYTES);
    int order = bytes.getInt();
    if (bytes.getInt(CHECKSUM_AT) != checksum(bytes) || order < 1 || order > MAX_ORDER) {
      throw damaged(file);
    }
    List<Long> counts = new ArrayList<>();
    Header header =
        new Header(
            counts,
            bytes.getInt(),
            bytes.getInt(),
            bytes.getInt(),
            bytes.getInt(),
            bytes.getInt(),
            bytes.getInt(),
            bytes.getInt(),
            bytes.getLong());
    while (counts.size() < order) {
      counts.add(bytes.getLong());
    }
    if (!header.fits(file.size())) {
      throw damaged(file);
    }
    return header;
  }

  private boolean fits(long size) {
    return within(unknown, words - 1L)
        && within(sentenceStart, words - 1L)
        && within(sentenceEnd, words - 1L)
        && within(probabilityCodes, MAX_CODES)
        && within(backoffCodes, MAX_CODES)
        && unigramsAt >= Blocks.START + Blocks.LEAD_BYTES
        && unigramsAt <= size
        && vocabularyAt() + MappedVocabulary.indexBytes(words) <= size;
  }

  private static boolean within(long value, long most) {
    return value >= 0 && value <= most;
  }

  private static int checksum(ByteBuffer bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes.slice(0, CHECKSUM_AT));
    return (int) crc.getValue();
  }

  private static QuerentException damaged(MappedFile file) {
    return new QuerentException(file.path(), "byte " + Container.BODY, "the header is damaged");
  }
}
