package org.querent.acoustic.internal.sphinx;

import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.Function;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;

/**
 * The binary files of a Sphinx model. Most are "s3" arrays: text lines up to {@code endhdr}, the
 * number 0x11223344 in the file's byte order, the sizes of the axes, the number of floats, the
 * floats, and a checksum if the header names one.
 */
final class BinaryFile {
  private static final int BYTE_ORDER_MARK = 0x11223344;
  private static final int MAX_HEADER = 1 << 12;
  private static final String HEADER_END = "endhdr\n";

  private BinaryFile() {}

  /** Gives the whole file to a parser, which need not check that it stays inside. */
  static <T> T parse(Path file, Function<ByteBuffer, T> parser) {
    try (InputStream in = Inputs.open(file)) {
      byte[] bytes = in.readAllBytes();
      if (bytes.length == 0) {
        throw new QuerentException(file, "the file is empty");
      }
      return parser.apply(ByteBuffer.wrap(bytes));
    } catch (BufferUnderflowException | IndexOutOfBoundsException | ArithmeticException e) {
      throw new QuerentException(file, "the file is cut short or damaged");
    } catch (IOException e) {
      throw IoErrors.of(file, e);
    }
  }

  /** As {@link #parse}, for an s3 array. The parser starts at the sizes and takes every float. */
  static <T> T parseArray(Path file, Function<ByteBuffer, T> parser) {
    return parse(
        file,
        in -> {
          int length = Math.min(in.limit(), MAX_HEADER);
          String header = StandardCharsets.ISO_8859_1.decode(in.slice(0, length)).toString();
          int end = header.indexOf(HEADER_END);
          if (!header.startsWith("s3\n") || end < 0) {
            throw new QuerentException(file, "this is not a Sphinx parameter file");
          }
          int mark = in.position(end + HEADER_END.length()).getInt();
          in.order(mark == BYTE_ORDER_MARK ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
          int start = in.position();
          T result = parser.apply(in);
          if (header.lastIndexOf("chksum0", end) >= 0) {
            int sum = 0;
            for (int at = start; at < in.position(); at += Integer.BYTES) {
              sum = Integer.rotateLeft(sum, 20) + in.getInt(at);
            }
            if (sum != in.getInt()) {
              throw new QuerentException(file, "the checksum is wrong; the file is damaged");
            }
          }
          return result;
        });
  }

  /** The floats of an s3 array, whose number must be the product of {@code axes}. */
  static float[] floats(Path file, ByteBuffer in, int... axes) {
    int count = 1;
    for (int axis : axes) {
      count = Math.multiplyExact(count, Math.max(axis, 0));
    }
    if (count == 0 || in.getInt() != count) {
      throw new QuerentException(file, "the sizes in the header do not agree");
    }
    var stored = in.asFloatBuffer();
    skip(in, (long) count * Float.BYTES);
    float[] values = new float[count];
    stored.get(values);
    for (float value : values) {
      if (!Float.isFinite(value)) {
        throw new QuerentException(file, "a parameter is " + value);
      }
    }
    return values;
  }

  /** The UTF-8 text at a place in the file. */
  static String text(ByteBuffer in, int at, int length) {
    return StandardCharsets.UTF_8.decode(in.slice(at, length)).toString();
  }

  static void skip(ByteBuffer in, long count) {
    if (count < 0 || count > in.remaining()) {
      throw new BufferUnderflowException();
    }
    in.position(in.position() + (int) count);
  }
}
