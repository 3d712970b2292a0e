package org.querent.lm.internal.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.lm.LmState;
import org.querent.lm.internal.BuildOptions;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.compact.CompactModel;
import org.querent.lm.internal.compact.RandomModels;
import org.querent.lm.internal.table.PlainModel;

class ModelBuilderTest {
  @TempDir Path folder;

  /** Bigrams over so many words. */
  private record Bigrams(int size, List<Long> expectedCounts, Consumer<Visitor> body)
      implements NgramSource {
    @Override
    public int order() {
      return 2;
    }

    @Override
    public List<String> words() {
      return IntStream.range(0, size).mapToObj(i -> "w" + i).toList();
    }

    @Override
    public void forEach(Visitor visitor) {
      for (int word = 0; word < size; word++) {
        visitor.visit(new int[] {word}, 1, -6, 0);
      }
      body.accept(visitor);
    }
  }

  private Path build(NgramSource source, String name, BuildOptions options) {
    ModelBuilder.build(source, "source", folder.resolve(name), options, Progress.NONE);
    return folder.resolve(name);
  }

  @Test
  void theBytesDoNotDependOnMemoryOrThreads() throws IOException {
    PlainModel plain = RandomModels.of(new Random(1), 8, 600, 3000, 1 << 20);
    for (int bits : new int[] {BuildOptions.EXACT, 4}) {
      Path roomy = build(plain, "roomy", new BuildOptions(bits, 1 << 28, 1));
      Path tight = build(plain, "tight", new BuildOptions(bits, 1 << 16, 3));
      assertEquals(-1, Files.mismatch(roomy, tight));
      assertThat(folder.toFile().list()).containsExactlyInAnyOrder("roomy", "tight");
    }
  }

  @Test
  void aBufferMayBeTooLittleBelowItsLimitToGrowByARecord() throws IOException {
    PlainModel plain = RandomModels.of(new Random(1), 8, 600, 3000, 1 << 20);
    Path roomy = build(plain, "roomy", new BuildOptions(BuildOptions.EXACT, 1 << 28, 1));
    // One thread has three buffers in half of the memory, and each starts with 1024 longs.
    long memory = 2L * 3 * 1025 * Long.BYTES;
    Path tight = build(plain, "tight", new BuildOptions(BuildOptions.EXACT, memory, 1));
    assertEquals(-1, Files.mismatch(roomy, tight));
  }

  @Test
  void oneWordMayStartMoreThanFitsInMemoryAndTheLastRepeatCounts() {
    int size = 140_000;
    NgramSource source =
        new Bigrams(
            size,
            List.of(),
            visitor -> {
              for (int i = 0; i < 2 * size; i++) {
                visitor.visit(new int[] {7, i % size}, 2, -i / 1e5f, 0);
              }
            });
    CompactModel model = CompactModel.open(build(source, "m", new BuildOptions(0, 1 << 20, 2)));
    assertThat(model.counts()).containsExactly((long) size, (long) size);
    LmState context = model.newState();
    model.score(context, 7, context);
    for (int word = 0; word < size; word++) {
      assertEquals(-(size + word) / 1e5f, model.score(context, word, model.newState()));
    }
  }

  @Test
  void quantizationKeepsOutliersApart() {
    float[] values = new float[20_000];
    Random random = new Random(2);
    for (int i = 0; i < values.length; i++) {
      values[i] = -3 * random.nextFloat();
    }
    values[0] = Float.NEGATIVE_INFINITY;
    values[1] = -99;
    ValueHistogram histogram = new ValueHistogram(4);
    for (float value : values) {
      histogram.add(value);
    }
    float[] centres = Quantizer.centres(histogram, 15);
    assertThat(centres).hasSize(15).isSorted().startsWith(Float.NEGATIVE_INFINITY);
    assertEquals(-99, centres[1], 0.2);
    assertEquals(-3, centres[2], 0.3);
  }

  @Test
  void aFailureLeavesTheOldFileAndNothingElse() throws IOException {
    Path target = Files.writeString(folder.resolve("m"), "old");
    NgramSource source =
        new Bigrams(
            100,
            List.of(),
            visitor -> {
              for (int i = 0; i < 10_000; i++) {
                visitor.visit(new int[] {i / 100, i % 100}, 2, i < 9000 ? -1 : Float.NaN, 0);
              }
            });
    assertThatThrownBy(() -> build(source, "m", new BuildOptions(0, 1 << 16, 3)))
        .hasMessage("source: 2-gram 9001: a value is not a number");
    assertThat(target).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("m");
  }

  @Test
  void checksTheFreeSpaceBeforeReading() {
    NgramSource source =
        new Bigrams(
            3,
            List.of(3L, 1L << 56),
            visitor -> {
              throw new AssertionError("the source was read");
            });
    assertThatThrownBy(() -> build(source, "m", BuildOptions.defaults()))
        .isInstanceOf(QuerentException.class)
        .hasMessageContainingAll("by its counts", "free disk space");
    assertThat(folder).isEmptyDirectory();
  }
}
