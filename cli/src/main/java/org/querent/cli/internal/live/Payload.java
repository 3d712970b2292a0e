package org.querent.cli.internal.live;

import java.io.InputStream;
import org.querent.io.internal.kaldi.KaldiInput;

/** The bytes of one request, so that no fault in them can spill into the next. */
final class Payload extends InputStream {
  private final KaldiInput in;
  private long left;

  Payload(KaldiInput in, long size) {
    this.in = in;
    this.left = size;
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] out, int offset, int length) {
    int count = left == 0 ? -1 : in.read(out, offset, (int) Math.min(length, left));
    left -= Math.max(0, count);
    return count;
  }

  /** Skips what has not been read, and throws if the input ends first. */
  void drain() {
    in.pass(left);
    left = 0;
  }
}
