package org.querent.acoustic.internal.audio;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jflac.FLACDecoder;
import org.jflac.frame.Frame;
import org.jflac.metadata.StreamInfo;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.KaldiInput;

/** FLAC through jFLAC, which passes over damage and so is checked at each block. */
final class FlacFile extends AudioFile {
  private static final int MAX_BITS = 24;
  private static final int MAGIC_BYTES = 4;
  private static final int INFO_BYTES = 34;
  private static final int LAST_METADATA = 0x80;

  private final FLACDecoder decoder;
  private final StreamInfo info;
  private long decoded;

  FlacFile(KaldiInput in) {
    super(in);
    // The library would trust the lengths inside tags and pictures, so it is shown none of them.
    byte[] head = in.readBytes(MAGIC_BYTES + Integer.BYTES + INFO_BYTES);
    int header = ByteBuffer.wrap(head).getInt(MAGIC_BYTES);
    if ((header & Integer.MAX_VALUE) != INFO_BYTES) {
      throw error("the FLAC header is damaged");
    }
    while (header >= 0) {
      header = in.readBuffer(Integer.BYTES).order(ByteOrder.BIG_ENDIAN).getInt();
      in.pass(header & 0xffffff);
    }
    head[MAGIC_BYTES] = (byte) LAST_METADATA;
    decoder = new FLACDecoder(new SequenceInputStream(new ByteArrayInputStream(head), in));
    try {
      info = decoder.readStreamInfo();
    } catch (IOException e) {
      throw error("the FLAC header is damaged");
    }
    rate = info.getSampleRate();
    channels = info.getChannels();
    if (info.getBitsPerSample() > MAX_BITS) {
      throw error("FLAC of more than 24 bits is not supported; convert it to WAV");
    }
  }

  @Override
  int decodeBlock() {
    // A total of 0 means that the encoder did not know it.
    long total = info.getTotalSamples();
    Frame frame = total > 0 && decoded >= total ? null : nextFrame();
    if (frame == null) {
      if (decoded < total) {
        throw error("the file is cut short, with " + decoded + " of " + total + " samples");
      }
      return 0;
    }
    int length = frame.header.blockSize;
    if (block.length < length * channels) {
      block = new float[length * channels];
    }
    float scale = Math.scalb(1f, Short.SIZE - frame.header.bitsPerSample);
    for (int channel = 0; channel < channels; channel++) {
      int[] samples = decoder.getChannelData()[channel].getOutput();
      for (int i = 0; i < length; i++) {
        block[i * channels + channel] = samples[i] * scale;
      }
    }
    decoded += length;
    return length;
  }

  private @Nullable Frame nextFrame() {
    try {
      Frame frame = decoder.readNextFrame();
      if (decoder.getBadFrames() == 0
          && (frame == null
              || (frame.header.sampleNumber == decoded && frame.header.channels == channels))) {
        return frame;
      }
    } catch (QuerentException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw damaged();
    }
    throw damaged();
  }

  private QuerentException damaged() {
    return error("the FLAC data is damaged after sample " + decoded);
  }
}
