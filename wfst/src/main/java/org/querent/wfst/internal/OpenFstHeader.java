package org.querent.wfst.internal;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.querent.io.internal.BinaryOutput;
import org.querent.io.internal.Inputs;

/**
 * The start of each binary OpenFst file, and of each lattice in a binary Kaldi archive: a magic
 * number and then these fields, little-endian. A string is a 32-bit length and its bytes. Symbol
 * tables follow if the flags say so.
 *
 * @param fstType "vector" or "const"
 * @param arcType "standard" or "log"; for Kaldi's lattices "lattice4" or "compactlattice44"
 * @param start the start state, or -1
 * @param stateCount -1 where the writer did not know it
 * @param arcCount to be trusted in const files only
 */
public record OpenFstHeader(
    String fstType,
    String arcType,
    int version,
    int flags,
    long properties,
    long start,
    long stateCount,
    long arcCount) {
  public static final int HAS_INPUT_SYMBOLS = 1;
  public static final int HAS_OUTPUT_SYMBOLS = 2;
  public static final int IS_ALIGNED = 4;

  /** The version of both layouts since OpenFst 1.0. */
  public static final int VERSION = 2;

  /** The properties that every vector file has: expanded and mutable. */
  public static final long VECTOR_PROPERTIES = 3;

  private static final int MAGIC = 0x7eb2fdd6;
  private static final int MAX_TYPE_BYTES = 256;

  /** The header of a vector file without symbol tables. */
  public static OpenFstHeader vector(String arcType, long start, long stateCount) {
    return new OpenFstHeader(
        "vector", arcType, VERSION, 0, VECTOR_PROPERTIES, start, stateCount, 0);
  }

  /** Whether {@code head}, the first four or more bytes of something, begins a header. */
  public static boolean matches(byte[] head) {
    return Inputs.startsWith(head, "\326\375\262\176");
  }

  /**
   * Reads the header and not a byte more.
   *
   * @throws IOException with a message fit for the user, if this is no whole header
   */
  public static OpenFstHeader read(InputStream in) throws IOException {
    if (take(in, Integer.BYTES).getInt() != MAGIC) {
      throw new IOException("this is not a binary OpenFst file");
    }
    String fstType = readType(in);
    String arcType = readType(in);
    ByteBuffer rest = take(in, 2 * Integer.BYTES + 4 * Long.BYTES);
    return new OpenFstHeader(
        fstType,
        arcType,
        rest.getInt(),
        rest.getInt(),
        rest.getLong(),
        rest.getLong(),
        rest.getLong(),
        rest.getLong());
  }

  public void write(BinaryOutput out) throws IOException {
    out.writeInt(MAGIC);
    out.writeString(fstType);
    out.writeString(arcType);
    out.writeInt(version);
    out.writeInt(flags);
    out.writeLong(properties);
    out.writeLong(start);
    out.writeLong(stateCount);
    out.writeLong(arcCount);
  }

  /** The number of bytes that the header takes. */
  public int byteCount() {
    return 5 * Integer.BYTES + 4 * Long.BYTES + fstType.length() + arcType.length();
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  private static String readType(InputStream in) throws IOException {
    int length = take(in, Integer.BYTES).getInt();
    if (length < 0 || length > MAX_TYPE_BYTES) {
      throw new IOException("the OpenFst header is damaged: a type name of " + length + " bytes");
    }
    return new String(take(in, length).array(), StandardCharsets.ISO_8859_1);
  }

  private static ByteBuffer take(InputStream in, int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException("the file is cut short inside an OpenFst header");
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
