package org.querent.system.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The memory that a process holds, in bytes.
 *
 * @param anonymous the heap and all else that is the process's own
 * @param fileBacked pages of mapped files, which processes share and the system can take back
 * @param locked the part that the system cannot take back
 * @param peak the most that the first two have been together
 */
public record ResidentMemory(long anonymous, long fileBacked, long locked, long peak) {
  private static final List<String> FIELDS =
      List.of("RssAnon:", "RssFile:", "RssShmem:", "VmLck:", "VmHWM:");

  /**
   * The figures of this moment. There are none once the process has ended, or where the system does
   * not give them as Linux does.
   */
  public static Optional<ResidentMemory> of(long pid) {
    Map<String, Long> bytes = new HashMap<>();
    try {
      Path status = Path.of("/proc", Long.toString(pid), "status");
      for (String line : Files.readAllLines(status, StandardCharsets.ISO_8859_1)) {
        String[] fields = line.split("\\s+");
        if (fields.length > 1 && FIELDS.contains(fields[0])) {
          bytes.put(fields[0], Long.parseLong(fields[1]) * 1024);
        }
      }
    } catch (IOException | NumberFormatException e) {
      return Optional.empty();
    }
    if (bytes.size() < FIELDS.size()) {
      return Optional.empty();
    }
    long[] values = FIELDS.stream().mapToLong(field -> bytes.getOrDefault(field, 0L)).toArray();
    return Optional.of(new ResidentMemory(values[0], values[1] + values[2], values[3], values[4]));
  }

  /** Anonymous and file-backed memory together. */
  public long total() {
    return anonymous + fileBacked;
  }
}
