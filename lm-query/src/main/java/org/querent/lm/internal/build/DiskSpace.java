package org.querent.lm.internal.build;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.querent.io.QuerentException;
import org.querent.lm.internal.BuildOptions;
import org.querent.lm.internal.compact.Blocks;
import org.querent.lm.internal.compact.Keys;

/** Stops a build that would fill the disk before it has taken an hour to find out. */
final class DiskSpace {
  /** About what spare slots, padding and a link add to an n-gram, beside floats and codes. */
  private static final int FLOAT_OVERHEAD_BITS = 28;

  private static final int CODE_OVERHEAD_BITS = 16;

  private DiskSpace() {}

  /** The bytes of the sorted runs. */
  static double runBytes(List<Long> counts, int words) {
    double bytes = 0;
    for (int i = 1; i < counts.size(); i++) {
      bytes +=
          (double) counts.get(i) * new RecordLayout(i + 1, new Keys(words)).width() * Long.BYTES;
    }
    return bytes;
  }

  /** About the bytes of the model. */
  static double modelBytes(List<Long> counts, int words, int quantizeBits) {
    boolean exact = quantizeBits == BuildOptions.EXACT;
    int valueBits = exact ? Float.SIZE : quantizeBits;
    int overhead = exact ? FLOAT_OVERHEAD_BITS : CODE_OVERHEAD_BITS;
    double bits = 0;
    for (int i = 0; i < counts.size(); i++) {
      int values = i + 1 < counts.size() ? 2 : 1;
      bits += (double) counts.get(i) * (Blocks.width(words) + values * valueBits + overhead);
    }
    return bits / Byte.SIZE;
  }

  /** Fails unless the disk of {@code folder} has room to build {@code target} from {@code name}. */
  static void require(double bytes, List<Long> counts, String name, Path folder, Path target) {
    long free;
    try {
      var store = Files.getFileStore(folder);
      free = store.getTotalSpace() == 0 ? Long.MAX_VALUE : store.getUsableSpace();
    } catch (IOException e) {
      // Some mounts do not tell; a write that fails is still reported and cleaned up.
      return;
    }
    if (bytes > (double) free) {
      throw new QuerentException(
          name,
          String.format(
              Locale.ROOT,
              "by its counts it has %.0f n-grams, which need about %.0f MB of free disk space,"
                  + " and %s has %.0f MB",
              counts.stream().mapToDouble(Long::doubleValue).sum(),
              Math.ceil(bytes / 1e6),
              target.toAbsolutePath().getParent(),
              Math.floor((double) free / 1e6)));
    }
  }
}
