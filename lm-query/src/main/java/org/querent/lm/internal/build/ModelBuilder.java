package org.querent.lm.internal.build;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.BinaryOutput;
import org.querent.io.internal.Container;
import org.querent.io.internal.OrderedPool;
import org.querent.io.internal.Scratch;
import org.querent.lm.internal.BuildOptions;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.SpecialWords;
import org.querent.lm.internal.compact.Blocks;
import org.querent.lm.internal.compact.Header;
import org.querent.lm.internal.compact.Keys;
import org.querent.lm.internal.compact.MappedVocabulary;

/** Compiles n-grams to a file. The bytes do not depend on the memory or the threads that it had. */
public final class ModelBuilder {
  /** A model of fewer n-grams is built before anyone could read a line of progress. */
  private static final int QUIET_NGRAMS = 200_000;

  private static final int MAX_RANGE_NGRAMS = 1 << 18;

  /** A generous size for an encoded n-gram; a range that needs more overflows to disk. */
  private static final int NGRAM_BYTES = 16;

  /** Finished ranges that may wait for an earlier one, for each thread; see {@link OrderedPool}. */
  private static final int WAITING_RANGES = 16;

  /** Wide entries get more spare slots, because fewer of them share the cache line of a home. */
  private static final float SPARE_WITH_FLOATS = 0.15f;

  private static final float SPARE_WITH_CODES = 0.025f;

  private static final int MIN_READ_LONGS = 1 << 7;
  private static final int MAX_READ_LONGS = 1 << 13;

  private final NgramSource source;
  private final String name;
  private final BuildOptions options;
  private final Progress progress;
  private final Progress steps;
  private final long expectedNgrams;
  private final List<String> words;
  private final Keys keys;
  private final Intake intake;
  private final long[] links;
  private long blockBytes;
  private long encoded;

  /** The first words from {@code from} up to {@code to}, which start this many n-grams. */
  private record Range(int from, int to, long ngrams) {}

  private record Encoded(Range range, BitBuffer blocks, Tally tally) {}

  private ModelBuilder(NgramSource source, String name, BuildOptions options, Progress progress) {
    this.source = source;
    this.name = name;
    this.options = options;
    this.progress = progress;
    expectedNgrams = source.expectedCounts().stream().mapToLong(Long::longValue).sum();
    steps = expectedNgrams > 0 && expectedNgrams < QUIET_NGRAMS ? Progress.NONE : progress;
    words = SpecialWords.complete(source.words());
    if (source.order() > Header.MAX_ORDER || words.size() > MappedVocabulary.MAX_WORDS) {
      throw new QuerentException(
          name, "the limits are order " + Header.MAX_ORDER + " and 2^30 words");
    }

    intake = new Intake(name, source.order(), words.size(), options.quantizeBits());
    keys = new Keys(words.size());
    links = new long[words.size()];
  }

  /**
   * Lists {@code source} once and writes {@code target} atomically, with temporary files beside it.
   * Word ids stay as they are; special words that the source lacks are added after them.
   *
   * @param name what to call the source in messages
   */
  public static void build(
      NgramSource source, String name, Path target, BuildOptions options, Progress progress) {
    ModelBuilder builder = new ModelBuilder(source, name, options, progress);
    AtomicOutput.file(
        target,
        path -> {
          try (Scratch scratch = Scratch.beside(path)) {
            builder.run(target, path, Files.createDirectory(scratch.path()));
          } catch (UncheckedIOException e) {
            throw e.getCause();
          } finally {
            builder.steps.end();
          }
        });
  }

  private void run(Path target, Path path, Path folder) throws IOException {
    List<Long> expected = source.expectedCounts();
    double runBytes = DiskSpace.runBytes(expected, words.size());
    DiskSpace.require(runBytes + modelBytes(expected), expected, name, folder, target);
    try (FileChannel runFile = FileChannel.open(folder.resolve("runs"), CREATE_NEW, READ, WRITE);
        FileChannel file = FileChannel.open(path, CREATE_NEW, WRITE)) {
      List<Run> runs = sort(runFile);
      DiskSpace.require(modelBytes(intake.received()), intake.received(), name, folder, target);
      write(plan(runs), folder, file);
    }
    Header.CONTAINER.seal(path);
    warnOfDoubts();
  }

  private double modelBytes(List<Long> counts) {
    return DiskSpace.modelBytes(counts, words.size(), options.quantizeBits());
  }

  private List<Run> sort(FileChannel runFile) {
    try (RunSorter sorter = new RunSorter(runFile, keys, options.memory() / 2, options.threads())) {
      steps.begin("compiling " + name + ": reading", expectedNgrams);
      long[] done = {0};
      source.forEach(
          (ngram, length, probability, backoff) -> {
            intake.visit(ngram, length, probability, backoff);
            if (length > 1) {
              sorter.add(ngram, length, probability, backoff);
            }
            if ((++done[0] & 0xffff) == 0) {
              steps.advance(done[0]);
            }
          });
      return sorter.finish();
    }
  }

  private Subtrees.Plan plan(List<Run> runs) {
    long share = options.memory() / 4 / options.threads() / Math.max(1, runs.size()) / Long.BYTES;
    ValueCoder probabilities =
        new ValueCoder(intake.probabilities, options.quantizeBits(), Float.NaN, Header.MAX_CODES);
    boolean floats = probabilities.codes() == 0;
    return new Subtrees.Plan(
        source.order(),
        keys,
        runs,
        (int) Math.max(MIN_READ_LONGS, Math.min(MAX_READ_LONGS, share)),
        floats ? SPARE_WITH_FLOATS : SPARE_WITH_CODES,
        probabilities,
        new ValueCoder(intake.backoffs, options.quantizeBits(), 0, floats ? 0 : Header.MAX_CODES));
  }

  private void write(Subtrees.Plan plan, Path folder, FileChannel file) throws IOException {
    OutputStream out =
        new BufferedOutputStream(Channels.newOutputStream(file), BitBuffer.WRITE_BYTES);
    out.write(new byte[Blocks.START + Blocks.LEAD_BYTES]);
    long share = options.memory() / 4 / options.threads() / WAITING_RANGES / NGRAM_BYTES;
    int rangeSize = Integer.highestOneBit((int) Math.max(1, Math.min(MAX_RANGE_NGRAMS, share)));
    steps.begin("compiling " + name + ": writing", Arrays.stream(intake.subtreeSizes).sum());
    OrderedPool.run(
        ranges(rangeSize).iterator(),
        options.threads(),
        range -> {
          Path overflow = folder.resolve("blocks-" + range.from());
          return encode(plan, range, new BitBuffer(overflow, rangeSize * NGRAM_BYTES));
        },
        result -> append(result, out));
    BinaryOutput tail = new BinaryOutput(out);
    for (int word = 0; word < links.length; word++) {
      tail.writeLong(links[word]);
      tail.writeInt(Float.floatToIntBits(intake.unigramProbabilities[word]));
    }
    plan.probabilities().writeTables(tail);
    plan.backoffs().writeTables(tail);
    MappedVocabulary.write(words, tail);
    tail.flush();
    ByteBuffer header = header(plan).toBytes();
    while (header.hasRemaining()) {
      file.write(header, Container.BODY + header.position());
    }
  }

  private List<Range> ranges(int size) {
    List<Range> ranges = new ArrayList<>();
    int from = 0;
    long ngrams = 0;
    for (int word = 0; word < links.length; word++) {
      ngrams += intake.subtreeSizes[word];
      if (ngrams >= size || word + 1 == links.length) {
        ranges.add(new Range(from, word + 1, ngrams));
        from = word + 1;
        ngrams = 0;
      }
    }
    return ranges;
  }

  private Encoded encode(Subtrees.Plan plan, Range range, BitBuffer blocks) {
    Subtrees subtrees = new Subtrees(plan, range.from(), range.to(), blocks);
    for (int word = range.from(); word < range.to(); word++) {
      try {
        links[word] = subtrees.write(word, intake.unigramBackoffs[word]);
      } catch (ArithmeticException e) {
        throw new QuerentException(
            name, "the n-grams that start with '" + words.get(word) + "' take more than 64 GiB");
      }
    }
    return new Encoded(range, blocks, subtrees.tally());
  }

  /** Links within a range are distances, so only the unigrams' links change with its place. */
  private void append(Encoded result, OutputStream out) {
    for (int word = result.range().from(); word < result.range().to(); word++) {
      links[word] = links[word] == 0 ? 0 : Blocks.move(links[word], blockBytes);
    }
    try {
      result.blocks().moveTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    blockBytes += result.blocks().position();
    intake.tally.add(result.tally());
    encoded += result.range().ngrams();
    steps.advance(encoded);
  }

  private Header header(Subtrees.Plan plan) {
    return new Header(
        Arrays.stream(intake.tally.counts).boxed().toList(),
        words.size(),
        words.indexOf(SpecialWords.UNKNOWN),
        words.indexOf(SpecialWords.START),
        words.indexOf(SpecialWords.END),
        options.quantizeBits(),
        plan.probabilities().codes(),
        plan.backoffs().codes(),
        Blocks.START + Blocks.LEAD_BYTES + blockBytes);
  }

  private void warnOfDoubts() {
    Tally tally = intake.tally;
    if (tally.repeats > 0) {
      int[] ngram = tally.firstRepeat;
      String first =
          IntStream.range(0, ngram.length)
              .mapToObj(i -> words.get(i == 0 ? ngram[0] : keys.word(ngram[i])))
              .collect(Collectors.joining(" "));
      String more = tally.repeats == 1 ? "" : " (" + tally.repeats + " repeats in all)";
      progress.warn(name + ": '" + first + "' is listed twice" + more + "; the last values count");
    }
    if (Float.isNaN(intake.unigramProbabilities[words.indexOf(SpecialWords.END)])) {
      progress.warn(name + ": the model lacks </s>, which is scored as an unknown word");
    }
  }
}
