package org.querent.acoustic.internal.audio;

import java.io.ByteArrayInputStream;
import java.util.Arrays;
import javazoom.jl.decoder.Bitstream;
import javazoom.jl.decoder.Decoder;
import javazoom.jl.decoder.Header;
import javazoom.jl.decoder.JavaLayerException;
import javazoom.jl.decoder.Obuffer;

/** JLayer, fed one whole frame at a time, with its samples taken before they are rounded. */
final class Mp3Decoder {
  /** JLayer's full scale is 32700. */
  private static final float GAIN = SampleStream.FULL_SCALE / 32700;

  /** JLayer builds its shared tables, unguarded, while it decodes its first frame. */
  private static final Object TABLES = new Object();

  private final Feed feed = new Feed();
  private final Bitstream bits = new Bitstream(feed);
  private final Decoder decoder = new Decoder();
  private final Output output;
  private boolean warm;

  /** Decodes into {@code block}, with the channels interleaved. */
  Mp3Decoder(float[] block, int channels) {
    output = new Output(block, channels);
    decoder.setOutputBuffer(output);
  }

  /**
   * Decodes a frame. One whose bits lie in frames that are lost gives silence.
   *
   * @return false if the frame is damaged; this decoder is then spoilt
   */
  boolean decode(byte[] frame) {
    if (warm) {
      return attempt(frame);
    }
    synchronized (TABLES) {
      warm = true;
      return attempt(frame);
    }
  }

  private boolean attempt(byte[] frame) {
    feed.load(frame);
    try {
      Header header = bits.readFrame();
      if (header != null) {
        decoder.decodeFrame(header, bits);
        bits.closeFrame();
        return true;
      }
    } catch (JavaLayerException | IndexOutOfBoundsException | ArithmeticException e) {
      // JLayer checks few of a frame's fields, so damage shows as an index out of range.
    }
    output.clear_buffer();
    return false;
  }

  private static final class Feed extends ByteArrayInputStream {
    Feed() {
      super(new byte[0]);
    }

    void load(byte[] frame) {
      buf = frame;
      pos = 0;
      count = frame.length;
    }
  }

  private static final class Output extends Obuffer {
    private final float[] block;
    private final int[] filled;

    Output(float[] block, int channels) {
      this.block = block;
      filled = new int[channels];
    }

    @Override
    public void appendSamples(int channel, float[] samples) {
      for (float sample : samples) {
        // Damage can give any loudness; a player would clip it too.
        float size = Float.isNaN(sample) ? 0 : Math.min(Math.abs(sample), 2 * Short.MAX_VALUE);
        block[filled[channel]++ * filled.length + channel] = Math.copySign(size * GAIN, sample);
      }
    }

    @Override
    public void append(int channel, short sample) {
      appendSamples(channel, new float[] {sample});
    }

    @Override
    public void clear_buffer() {
      Arrays.fill(block, 0);
      Arrays.fill(filled, 0);
    }

    @Override
    public void write_buffer(int unused) {}

    @Override
    public void set_stop_flag() {}

    @Override
    public void close() {}
  }
}
