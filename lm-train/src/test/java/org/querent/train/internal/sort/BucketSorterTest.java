package org.querent.train.internal.sort;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class BucketSorterTest {
  private record Entry(int[] words, long value) {
    @Override
    public String toString() {
      return Arrays.toString(words) + value;
    }
  }

  @Property(tries = 60, seed = "1", shrinking = ShrinkingMode.OFF)
  void sortsAnyLayoutInAnyMemory(@ForAll long seed) {
    Random random = new Random(seed);
    int words = 1 + random.nextInt(7);
    int valueBits = 32 * random.nextInt(3);
    boolean onDisk = random.nextBoolean();
    int vocabulary = (int) ((1L << (1 + random.nextInt(onDisk ? 12 : 31))) - 1);
    Packing packing = new Packing(words, vocabulary, valueBits);
    List<Entry> given = new ArrayList<>();
    List<Entry> sorted = new ArrayList<>();
    try (Workspace workspace = new Workspace(Path.of("target"), onDisk ? 1 : 1 << 24, 1)) {
      Tape tape = new Tape(workspace);
      Tape.Writer writer = tape.new Writer();
      for (int i = random.nextInt(2000); i > 0; i--) {
        int[] ids = new int[words];
        Arrays.setAll(ids, at -> (int) (Math.pow(random.nextDouble(), 8) * (vocabulary + 1L)) - 1);
        given.add(new Entry(ids, valueBits == 0 ? 0 : random.nextLong() >>> (64 - valueBits)));
        writer.add(packing, ids, given.get(given.size() - 1).value());
      }
      writer.flush();
      new BucketSorter(workspace, packing)
          .sort(
              tape,
              (records, length) -> {
                for (int at = 0; at < length; at += packing.width()) {
                  int[] ids = new int[words];
                  packing.unpack(records, at, ids);
                  sorted.add(new Entry(ids, valueBits == 0 ? 0 : packing.value(records, at)));
                }
              });
    }
    assertThat(sorted).isSortedAccordingTo(Comparator.comparing(Entry::words, Arrays::compare));
    assertThat(sorted.stream().map(Entry::toString).sorted().toList())
        .isEqualTo(given.stream().map(Entry::toString).sorted().toList());
  }
}
