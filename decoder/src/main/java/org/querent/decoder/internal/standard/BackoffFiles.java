package org.querent.decoder.internal.standard;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.querent.decoder.internal.standard.BackoffWfst.Tables;
import org.querent.io.Progress;
import org.querent.io.internal.Cache;
import org.querent.io.internal.Container;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;
import org.querent.lm.LanguageModel;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Formats;

/**
 * Compiles a back-off WFST once into the cache and reads it into the heap at each start, as Kaldi
 * reads a G.fst that was made beforehand. So neither the time nor the peak of a run holds the
 * compilation. The body of the file is the four int arrays, then the number of words and each
 * word's UTF-8 bytes; every array has its length before it.
 */
final class BackoffFiles {
  private static final Container CONTAINER = new Container("QRNTBOFF", 1, "back-off WFST");
  private static final int CHUNK = 1 << 18;

  private final FileChannel channel;
  private final ByteBuffer buffer =
      ByteBuffer.allocateDirect(CHUNK).order(ByteOrder.LITTLE_ENDIAN).limit(0);

  private BackoffFiles(FileChannel channel) {
    this.channel = channel;
  }

  static LanguageModel open(Path lm, LoadOptions options, Progress progress) {
    if (Inputs.isStandard(lm) || !Files.isRegularFile(lm)) {
      return new BackoffWfst(compile(lm, options, progress));
    }
    Cache cache = Cache.standard();
    Path words = options.words() != null ? options.words() : lm.resolveSibling("words.txt");
    String sources =
        cache.fingerprint(lm) + (Files.isRegularFile(words) ? cache.fingerprint(words) : "");
    return cache.open(
        "backoff" + CONTAINER.version() + "-" + Cache.fingerprint(sources),
        entry -> write(compile(lm, options, progress), entry),
        entry -> new BackoffWfst(read(entry)),
        progress);
  }

  private static Tables compile(Path lm, LoadOptions options, Progress progress) {
    var ngrams = Formats.ngrams(lm, options, progress);
    progress.begin("turning " + Inputs.name(lm) + " into a back-off WFST", 0);
    Tables tables = BackoffCompiler.compile(ngrams, Inputs.name(lm));
    progress.end();
    return tables;
  }

  private static void write(Tables tables, Path target) {
    CONTAINER.write(
        target,
        out -> {
          for (int[] array :
              List.of(tables.firstStates(), tables.states(), tables.labels(), tables.arcs())) {
            out.writeInt(array.length);
            for (int value : array) {
              out.writeInt(value);
            }
          }
          out.writeInt(tables.words().size());
          for (String word : tables.words()) {
            out.writeString(word);
          }
        });
  }

  /** Reads past the mapping, whose pages would count as resident beside the arrays. */
  private static Tables read(Path file) {
    Container.verify(CONTAINER.open(file));
    try (FileChannel channel = FileChannel.open(file)) {
      BackoffFiles in = new BackoffFiles(channel.position(Container.BODY));
      int[] firstStates = in.ints();
      int[] states = in.ints();
      int[] labels = in.ints();
      int[] arcs = in.ints();
      List<String> words = new ArrayList<>();
      for (int count = in.next(Integer.BYTES).getInt(); count > 0; count--) {
        byte[] bytes = new byte[in.next(Integer.BYTES).getInt()];
        for (int i = 0; i < bytes.length; i++) {
          bytes[i] = in.next(1).get();
        }
        words.add(new String(bytes, StandardCharsets.UTF_8));
      }
      return new Tables(words, firstStates, states, labels, arcs);
    } catch (IOException e) {
      throw IoErrors.of(file, e);
    }
  }

  private int[] ints() throws IOException {
    int[] array = new int[next(Integer.BYTES).getInt()];
    for (int at = 0; at < array.length; ) {
      int count = Math.min(array.length - at, next(Integer.BYTES).remaining() / Integer.BYTES);
      buffer.asIntBuffer().get(array, at, count);
      buffer.position(buffer.position() + count * Integer.BYTES);
      at += count;
    }
    return array;
  }

  /** The buffer, with at least so many bytes left in it. */
  private ByteBuffer next(int bytes) throws IOException {
    while (buffer.remaining() < bytes) {
      if (channel.read(buffer.compact()) < 0) {
        throw new IOException("the file shrank while it was read");
      }
      buffer.flip();
    }
    return buffer;
  }
}
