package org.querent.acoustic.internal.audio;

import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.KaldiInput;

/** The bits of FLAC frames, highest first, with the CRC-16 of the bytes that have been touched. */
final class FlacBits {
  private static final int[] CRC = new int[256];

  static {
    for (int i = 0; i < CRC.length; i++) {
      int crc = i << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc << 1) ^ ((crc & 0x8000) != 0 ? 0x18005 : 0);
      }
      CRC[i] = crc;
    }
  }

  private final KaldiInput in;

  /** The lowest {@code count} bits are unread; between calls there are fewer than 8. */
  private long pending;

  private int count;
  private int crc;

  FlacBits(KaldiInput in) {
    this.in = in;
  }

  /** An unsigned number of up to 48 bits. */
  long unsigned(int bits) {
    while (count < bits) {
      load();
    }
    count -= bits;
    return (pending >>> count) & ((1L << bits) - 1);
  }

  int small(int bits) {
    return (int) unsigned(bits);
  }

  long signed(int bits) {
    return (unsigned(bits) << -bits) >> -bits;
  }

  /** The number of zeros before the next one. */
  long unary() {
    long zeros = 0;
    while ((pending & ((1L << count) - 1)) == 0) {
      zeros += count;
      count = 0;
      load();
    }
    int leading = Long.numberOfLeadingZeros(pending << -count);
    count -= leading + 1;
    return zeros + leading;
  }

  /** Takes a frame's padding and checksum. A message followed by its CRC has the CRC 0. */
  boolean endFrame() {
    count = 0;
    unsigned(Short.SIZE);
    return crc == 0;
  }

  private void load() {
    int next = in.read();
    if (next < 0) {
      throw new QuerentException(in.name(), "the file is cut short");
    }
    pending = (pending << Byte.SIZE) | next;
    count += Byte.SIZE;
    crc = ((crc << Byte.SIZE) & 0xffff) ^ CRC[(crc >>> Byte.SIZE) ^ next];
  }
}
