package org.querent.lm.internal.compact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.Container;
import org.querent.lm.LanguageModel;
import org.querent.lm.LanguageModels;
import org.querent.lm.LmState;
import org.querent.lm.internal.BuildOptions;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.table.PlainModel;

class CompactModelTest {
  @TempDir Path folder;

  private Path build(PlainModel plain, int bits) throws IOException {
    Path file = Files.createTempFile(folder, "model", ".qlm");
    Formats.compile(plain, file, new BuildOptions(bits, 1 << 28, 2), Progress.NONE);
    return file;
  }

  @Test
  void scoresAndListsRandomModelsOfAnyOrderByTheDefinition() throws IOException {
    for (int seed = 0; seed < 48; seed++) {
      Random random = new Random(seed);
      int words = List.of(3, 4, 9, 64, 700).get(seed % 5);
      int levels = random.nextBoolean() ? 7 : 1 << 20;
      PlainModel plain =
          RandomModels.of(random, 1 + seed % 12, words, 1 + random.nextInt(600), levels);
      CompactModel model = CompactModel.open(build(plain, BuildOptions.EXACT));
      plain.assertSameAs(PlainModel.of(model), 0);
      assertThat(model.counts().stream().mapToLong(n -> n).sum()).isEqualTo(plain.ngrams().size());
      checkQueries(plain, model, random, 1e-5);
    }
  }

  @Test
  void quantizedValuesStayNearAndEverythingElseIsExact() throws IOException {
    Random random = new Random(1);
    PlainModel plain = RandomModels.of(random, 4, 300, 3000, 1 << 20);
    for (int bits : new int[] {2, 5, 8, 11, 16}) {
      CompactModel model = CompactModel.open(build(plain, bits));
      PlainModel stored = PlainModel.of(model);
      plain.assertSameAs(stored, bits == 16 ? 0 : 1.5 * 7 / ((1 << bits) - 1));
      checkQueries(stored, model, random, 1e-5);
    }
  }

  /** Checks scores and lengths, and that two states are equal just if their live contexts are. */
  private static void checkQueries(
      PlainModel plain, LanguageModel model, Random random, double tolerance) {
    Set<List<String>> live = new HashSet<>();
    plain
        .ngrams()
        .forEach(
            (ngram, entry) -> {
              for (int n = ngram.size() - (entry.backoff() == 0 ? 1 : 0); n > 0; n--) {
                live.add(ngram.subList(0, n));
              }
            });
    List<List<String>> ngrams = List.copyOf(plain.ngrams().keySet());
    Map<List<String>, LmState> states = new HashMap<>();
    List<String> history = new ArrayList<>(List.of("<s>"));
    LmState state = model.newState();
    model.beginSentence(state);
    int order = model.order();
    while (history.size() < 1000) {
      for (String word : ngrams.get(random.nextInt(ngrams.size()))) {
        int id = model.vocabulary().id(word);
        LmState next = model.newState();
        float score = model.score(state, id, next);
        assertEquals(plain.score(last(history, order - 1), word), score, tolerance);
        assertEquals(score, model.score(state, id, state));
        assertEquals(next, state);
        history.add(word);
        assertEquals(longest(history, order, plain.ngrams().keySet()).size(), next.matchedLength());
        assertEquals(next, states.computeIfAbsent(longest(history, order, live), key -> next));
      }
    }
    assertThat(Set.copyOf(states.values())).hasSize(states.size());
    checkText(model, history.stream().mapToInt(model.vocabulary()::id).toArray(), random);
  }

  /** Scoring a text in pieces gives what scoring word by word gives. */
  private static void checkText(LanguageModel model, int[] ids, Random random) {
    float[] scores = new float[ids.length];
    int[] lengths = new int[ids.length];
    LmState byText = model.newState();
    LmState byWord = model.newState();
    for (int from = 0, to; from < ids.length; from = to) {
      to = Math.min(ids.length, from + random.nextInt(random.nextBoolean() ? 4 : 600));
      model.scoreText(byText, ids, from, to, scores, lengths);
      for (int i = from; i < to; i++) {
        assertEquals(model.score(byWord, ids[i], byWord), scores[i]);
        assertEquals(byWord.matchedLength(), lengths[i]);
        if (ids[i] == model.vocabulary().sentenceEnd()) {
          model.beginSentence(byWord);
        }
      }
      assertEquals(byWord, byText);
    }
  }

  private static List<String> last(List<String> words, int count) {
    return List.copyOf(words.subList(Math.max(0, words.size() - count), words.size()));
  }

  private static List<String> longest(List<String> history, int most, Set<List<String>> among) {
    int length = most;
    while (length > 0 && !among.contains(last(history, length))) {
      length--;
    }
    return last(history, length);
  }

  @Test
  void aHomeAndATagGiveBackTheWordAtEveryWidthAndSize() {
    Random random = new Random(2);
    for (int bits = 2; bits <= 30; bits++) {
      Keys keys = new Keys(1 << bits);
      for (int word : random.ints(200, 0, 1 << bits).toArray()) {
        int key = keys.of(word);
        int slots = 1 + random.nextInt(1 << random.nextInt(bits + 1));
        long link = Blocks.link(0, Blocks.classOf(slots), 0, 0);
        int home = keys.home(key, Blocks.slots(link));
        int tag = keys.tag(key, link) | (random.nextInt() & Blocks.stepMask(link));
        assertEquals(word, keys.word(keys.at(home, tag, link)));
        assertTrue(keys.matches(tag, key, link));
        assertFalse(keys.matches(tag | Blocks.GUEST, key, link));
        if (keys.home(key ^ 1, Blocks.slots(link)) == home) {
          assertFalse(keys.matches(tag, key ^ 1, link));
        }
      }
    }
  }

  @Test
  void aChildLinkSurvivesEachCodingAtAnyDistanceInReach() {
    Random random = new Random(6);
    for (ChildCoding coding : ChildCoding.values()) {
      for (int bits = 0; bits < 36; bits++) {
        long offset = Blocks.LEAD_BYTES + random.nextLong(1L << 43);
        int childBits = coding == ChildCoding.PACKED_LAST ? 0 : Byte.SIZE * random.nextInt(8);
        int shapeBits = coding == ChildCoding.PACKED ? random.nextInt(21) : 0;
        long child = Blocks.link(offset, random.nextInt(300), childBits, shapeBits);
        long parent = coding.linkFor(offset + (1L << bits), 5, new long[] {0, child}, 2);
        long field = coding.encode(parent, child);
        assertThat(field).isBetween(1L, Blocks.mask(Blocks.childBits(parent)));
        assertEquals(child, coding.decode(parent, field));
      }
    }
  }

  /** Every word after every context, so that each miss meets each kind of slot and chain. */
  @Test
  void noWordIsFoundThatIsNotListed() throws IOException {
    for (int levels : new int[] {7, 1 << 20}) {
      PlainModel plain = RandomModels.of(new Random(7), 3, 130, 4000, levels);
      CompactModel model = CompactModel.open(build(plain, BuildOptions.EXACT));
      LmState after = model.newState();
      for (String first : plain.words()) {
        LmState context = model.newState();
        model.score(context, model.vocabulary().id(first), context);
        for (String word : plain.words()) {
          model.score(context, model.vocabulary().id(word), after);
          assertEquals(
              plain.ngrams().containsKey(List.of(first, word)), after.matchedLength() == 2);
        }
      }
    }
  }

  /** Moves everything after the header up by 5 GiB, leaving a hole. */
  @Test
  void readsOffsetsPastFourGibibytes() throws IOException {
    long hole = 5L << 30;
    Random random = new Random(3);
    PlainModel plain = RandomModels.of(random, 4, 100, 500, 1 << 20);
    Path small = build(plain, BuildOptions.EXACT);
    Header old = Header.read(Header.CONTAINER.open(small));
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(small)).order(ByteOrder.LITTLE_ENDIAN);
    for (int word = 0; word < old.words(); word++) {
      int at = (int) old.unigramsAt() + word * Blocks.UNIGRAM_BYTES;
      bytes.putLong(at, bytes.getLong(at) == 0 ? 0 : Blocks.move(bytes.getLong(at), hole));
    }
    bytes.putLong(16, bytes.capacity() + hole);
    Header moved =
        new Header(
            old.counts(),
            old.words(),
            old.unknown(),
            old.sentenceStart(),
            old.sentenceEnd(),
            old.quantizeBits(),
            old.probabilityCodes(),
            old.backoffCodes(),
            old.unigramsAt() + hole);
    Path large = folder.resolve("sparse.qlm");
    try (FileChannel file =
        FileChannel.open(
            large,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.WRITE,
            StandardOpenOption.SPARSE)) {
      file.write(bytes.slice(0, Container.BODY), 0);
      file.write(moved.toBytes(), Container.BODY);
      file.write(bytes.position(Blocks.START), Blocks.START + hole);
    }
    assertThat(Files.size(large)).isGreaterThan(hole);
    checkQueries(plain, LanguageModels.open(large), random, 1e-5);
  }

  @Test
  void namesWhatIsWrongWithAFile() throws IOException {
    byte[] sound = Files.readAllBytes(build(RandomModels.of(new Random(4), 3, 20, 50, 99), 8));
    assertRefused(Arrays.copyOf(sound, sound.length - 1), "cut short");
    assertRefused(changed(sound, 8, 2), "use a newer Querent");
    assertRefused(changed(sound, Container.BODY + 4, 99), "the header is damaged");
  }

  private static byte[] changed(byte[] bytes, int at, int value) {
    byte[] copy = bytes.clone();
    copy[at] = (byte) value;
    return copy;
  }

  private void assertRefused(byte[] bytes, String cause) throws IOException {
    Path file = Files.write(Files.createTempFile(folder, "bad", ".qlm"), bytes);
    assertThatThrownBy(() -> LanguageModels.open(file))
        .isInstanceOf(QuerentException.class)
        .hasMessageContainingAll(file.toString(), "byte ", cause);
  }

  @Test
  void damageNeverPassesTheChecksum() throws IOException {
    byte[] sound = Files.readAllBytes(build(RandomModels.of(new Random(5), 3, 9, 30, 1 << 20), 0));
    for (int at = Container.BODY; at < sound.length; at += 29) {
      Path file = Files.write(folder.resolve("at" + at), changed(sound, at, sound[at] ^ 4));
      assertThatThrownBy(() -> CompactModel.open(file).forEach((ngram, n, p, backoff) -> {}))
          .isInstanceOf(QuerentException.class)
          .hasMessageContainingAll(file.toString(), "damaged");
    }
  }

  /** Both checksums are made right again, so that the damage reaches all that reads the file. */
  @Fuzzing
  @ParameterizedTest
  @ValueSource(ints = {BuildOptions.EXACT, 6})
  void damageNeverCrashesAQueryOrAListing(int bits) throws IOException {
    Random random = new Random(5);
    PlainModel plain = RandomModels.of(random, 4, 30, 150, 1 << 20);
    List<String> words = plain.words();
    List<String> text =
        Stream.generate(() -> RandomModels.skewed(random, words)).limit(1000).toList();
    Path file = build(plain, bits);
    Executable use =
        () -> {
          CompactModel model = CompactModel.open(file);
          LmState state = model.newState();
          text.forEach(word -> model.score(state, model.vocabulary().id(word), state));
          int size = model.words().size();
          model.forEach((ngram, n, p, backoff) -> assertTrue(ngram[n - 1] < size));
        };
    assertThat(Fuzz.of(file).repair(CompactModelTest::resealed).run(use)).isPositive();
  }

  private static byte[] resealed(byte[] bytes) {
    int end = bytes.length - Container.TRAILER;
    if (end >= Blocks.START) {
      ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      int checksumAt = Blocks.START - Integer.BYTES;
      file.putInt(checksumAt, (int) checksum(bytes, checksumAt));
      file.putLong(16, bytes.length).putLong(end, checksum(bytes, end));
    }
    return bytes;
  }

  private static long checksum(byte[] bytes, int end) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, Container.BODY, end - Container.BODY);
    return crc.getValue();
  }
}
