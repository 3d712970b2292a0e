package org.querent.io.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Buffered little-endian numbers on a stream. Call {@link #flush} at the end. */
public final class BinaryOutput {
  private final OutputStream out;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
  private long drained;

  public BinaryOutput(OutputStream out) {
    this.out = out;
  }

  /** The number of bytes written so far. */
  public long position() {
    return drained + buffer.position();
  }

  public void writeByte(int value) throws IOException {
    room(1).put((byte) value);
  }

  public void writeInt(int value) throws IOException {
    room(Integer.BYTES).putInt(value);
  }

  public void writeLong(long value) throws IOException {
    room(Long.BYTES).putLong(value);
  }

  public void writeFloat(float value) throws IOException {
    room(Float.BYTES).putFloat(value);
  }

  public void write(byte[] bytes) throws IOException {
    for (int at = 0; at < bytes.length; at += buffer.capacity()) {
      int count = Math.min(bytes.length - at, buffer.capacity());
      room(count).put(bytes, at, count);
    }
  }

  /** The length of the UTF-8 form as an int32, then that form. */
  public void writeString(String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    writeInt(bytes.length);
    write(bytes);
  }

  /** Pads with zeros up to a multiple of {@code boundary}. */
  public void align(int boundary) throws IOException {
    while (position() % boundary != 0) {
      writeByte(0);
    }
  }

  public void flush() throws IOException {
    drain();
    out.flush();
  }

  private ByteBuffer room(int bytes) throws IOException {
    if (buffer.remaining() < bytes) {
      drain();
    }
    return buffer;
  }

  private void drain() throws IOException {
    out.write(buffer.array(), 0, buffer.position());
    drained += buffer.position();
    buffer.clear();
  }
}
