package org.querent.acoustic.internal.audio;

import org.querent.io.internal.Inputs;
import org.querent.io.internal.kaldi.KaldiInput;

/** ID3v2 tags, which taggers put before MP3, and before other formats too. */
final class Id3 {
  private static final int HEADER = 10;
  private static final int VERSION_AT = 3;
  private static final int FLAGS_AT = 5;
  private static final int HAS_FOOTER = 0x10;

  private Id3() {}

  static boolean isNext(KaldiInput in) {
    byte[] head = in.peek(HEADER);
    return head.length == HEADER
        && Inputs.startsWith(head, "ID3")
        && head[VERSION_AT] >= 2
        && head[VERSION_AT] <= 4;
  }

  /** Passes over the tags that are next, and returns whether there were any. */
  static boolean skip(KaldiInput in) {
    boolean found = false;
    for (; isNext(in); found = true) {
      byte[] head = in.readBytes(HEADER);
      // The size is in four bytes of seven bits.
      long size = 0;
      for (int i = FLAGS_AT + 1; i < HEADER; i++) {
        size = (size << 7) | (head[i] & 0x7f);
      }
      in.pass(size + ((head[FLAGS_AT] & HAS_FOOTER) != 0 ? HEADER : 0));
      while (in.peek() == 0) {
        in.pass(1);
      }
    }
    return found;
  }
}
