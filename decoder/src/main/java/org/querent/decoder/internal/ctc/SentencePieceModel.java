package org.querent.decoder.internal.ctc;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.querent.io.QuerentException;

/**
 * The pieces of a SentencePiece .model file. That is a protocol buffer whose field 1 is repeated
 * for each piece; field 1 of a piece is its name, and field 2 its score.
 */
final class SentencePieceModel {
  private static final int VARINT = 0;
  private static final int FIXED_64 = 1;
  private static final int BYTES = 2;
  private static final int FIXED_32 = 5;
  private static final int FIRST_FIELD = 1 << 3 | BYTES;
  private static final int SCORE_FIELD = 2 << 3 | FIXED_32;

  private final byte[] bytes;
  private final String source;
  private int at;

  private SentencePieceModel(byte[] bytes, String source) {
    this.bytes = bytes;
    this.source = source;
  }

  /** Whether the bytes begin with a short piece and its score. No text has the score's tag. */
  static boolean matches(byte[] bytes) {
    return bytes.length > 4
        && bytes[0] == FIRST_FIELD
        && bytes[2] == FIRST_FIELD
        && bytes[3] >= 0
        && 4 + bytes[3] < bytes.length
        && bytes[4 + bytes[3]] == SCORE_FIELD;
  }

  static List<String> pieces(byte[] bytes, String source) {
    SentencePieceModel in = new SentencePieceModel(bytes, source);
    List<String> pieces = new ArrayList<>();
    while (in.at < bytes.length) {
      long tag = in.varint(bytes.length);
      int end = in.endOfValue(tag, bytes.length);
      if (tag == FIRST_FIELD) {
        pieces.add(in.name(end));
      }
      in.at = end;
    }
    return pieces;
  }

  private String name(int limit) {
    while (at < limit) {
      long tag = varint(limit);
      int end = endOfValue(tag, limit);
      if (tag == FIRST_FIELD) {
        return new String(bytes, at, end - at, StandardCharsets.UTF_8);
      }
      at = end;
    }
    throw damaged();
  }

  private int endOfValue(long tag, int limit) {
    long length =
        switch ((int) (tag & 7)) {
          case VARINT -> {
            varint(limit);
            yield 0;
          }
          case FIXED_64 -> Long.BYTES;
          case BYTES -> varint(limit);
          case FIXED_32 -> Integer.BYTES;
          default -> throw damaged();
        };
    if (length < 0 || length > limit - at) {
      throw damaged();
    }
    return at + (int) length;
  }

  private long varint(int limit) {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE && at < limit; shift += 7) {
      value |= (bytes[at] & 0x7fL) << shift;
      if (bytes[at++] >= 0) {
        return value;
      }
    }
    throw damaged();
  }

  private QuerentException damaged() {
    return new QuerentException(
        source, "byte " + at, "the SentencePiece model is damaged or cut short");
  }
}
