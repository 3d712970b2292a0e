package org.querent.decoder.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.querent.acoustic.AcousticScores;
import org.querent.decoder.Mode;
import org.querent.decoder.Partial;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;
import org.querent.decoder.internal.Decoder;
import org.querent.decoder.internal.Decoding;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.graph.GraphLayout;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.lattice.ShortestPaths;
import org.querent.decoder.internal.results.ResultOptions;
import org.querent.decoder.internal.results.Transcriber;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.decoder.internal.stream.Pauses;
import org.querent.io.Progress;

class StreamingTest {
  private static final float WIDE = 1e4f;

  /** With frames this long, a search is cut after 40 to 60 of them. */
  private static final double SECOND = 1;

  private static final double CENTISECOND = 0.01;

  private record Chunk(AcousticScores all, int first, int frames) implements AcousticScores {
    @Override
    public int width() {
      return all.width();
    }

    @Override
    public void logLikelihoods(int frame, float[] out) {
      all.logLikelihoods(first + frame, out);
    }
  }

  private static Decoder decoder(
      RandomTask task, Mode mode, int maxActive, int nbest, double frameShift) {
    SearchGraph graph = GraphLayout.of(task.graph, RandomTask.PDFS, "graph");
    return new Decoder(
        graph,
        () -> mode == Mode.STATIC ? Correction.NONE : task.correction(),
        correction -> correction,
        new Transcriber(word -> "w" + word, WordAligner.LABEL_POSITIONS, frameShift, Progress.NONE),
        new Pauses(graph.labelsOf(new int[] {0}), frameShift),
        new Decoder.Options(
            mode,
            task.options(WIDE, maxActive, 1),
            new ResultOptions(task.scales(), nbest, false, nbest > 0),
            nbest > 0),
        Progress.NONE);
  }

  private static List<String> texts(List<Word> words) {
    return words.stream().map(Word::word).toList();
  }

  private static List<String> texts(int[] words) {
    return IntStream.of(words).mapToObj(word -> "w" + word).toList();
  }

  @Property(tries = 400, seed = "1")
  void chunksOfAnySizeGiveTheResultOfTheWholeAndStableWordsStand(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 150) int frames,
      @ForAll @IntRange(min = 1, max = 70) int largestChunk,
      @ForAll @IntRange(min = 1, max = 40) int maxActive,
      @ForAll Mode mode,
      @ForAll boolean lists) {
    RandomTask task = new RandomTask(seed, frames, false);
    Decoder decoder = decoder(task, mode, maxActive, lists ? 3 : 0, SECOND);
    Transcript whole = decoder.decode(task, "whole").transcript();
    Random random = new Random(seed);
    List<String> stable = List.of();
    try (Decoding stream = decoder.open("chunks")) {
      for (int at = 0, size; at < frames; at += size) {
        size = Math.min(random.nextInt(largestChunk + 1), frames - at);
        stream.accept(new Chunk(task, at, size));
        stream.atEndpoint(2);
        List<String> now = texts(stream.partial().stable());
        assertThat(now.subList(0, stable.size())).isEqualTo(stable);
        stable = now;
      }
      assertThat(stream.endUtterance().transcript()).isEqualTo(whole);
    }
    assertThat(texts(whole.words()).subList(0, stable.size())).isEqualTo(stable);
  }

  @Example
  void mostWordsBecomeStableLongBeforeTheEnd() {
    int stable = 0;
    int all = 0;
    for (int seed = 0; seed < 20; seed++) {
      RandomTask task = new RandomTask(seed, 400, false);
      try (Decoding stream = decoder(task, Mode.ONE_PASS, 8, 0, CENTISECOND).open("scores")) {
        stream.accept(task);
        Partial partial = stream.partial();
        stable += partial.stable().size();
        all += partial.stable().size() + partial.tentative().size();
      }
    }
    assertThat(stable).isGreaterThan(all / 2);
  }

  @Property(tries = 50, seed = "2")
  void theNextUtteranceGoesOnFromTheWordsAndTheTimeOfTheLast(@ForAll long seed) {
    RandomTask task = new RandomTask(seed, 24, false);
    Decoder decoder = decoder(task, Mode.ONE_PASS, Integer.MAX_VALUE, 0, CENTISECOND);
    Chunk first = new Chunk(task, 0, 12);
    Chunk second = new Chunk(task, 12, 12);
    LatticePath before = reference(task, first, new int[0]);
    LatticePath after = reference(task, second, before.words());
    Transcript next;
    try (Decoding stream = decoder.open("scores")) {
      stream.accept(first);
      assertThat(texts(stream.endUtterance().transcript().words()))
          .isEqualTo(texts(before.words()));
      stream.accept(second);
      next = stream.endUtterance().transcript();
    }
    // Silence alone is not made into a sentence.
    if (!next.words().isEmpty()) {
      assertThat(texts(next.words())).isEqualTo(texts(after.words()));
      assertThat(next.cost()).isCloseTo(task.scales().cost(after), within(1e-3));
      assertThat(next.words()).allMatch(word -> word.start() >= 0.12 && word.end() <= 0.24);
    }
    assertThat(decoder.decode(first, "again").transcript().cost())
        .isCloseTo(task.scales().cost(before), within(1e-3));
  }

  @Property(tries = 60, seed = "3")
  void piecesJoinToOneLatticeAndOneList(@ForAll long seed) {
    RandomTask task = new RandomTask(seed, 200, false);
    Decoder.Result result = decoder(task, Mode.ONE_PASS, 50, 5, SECOND).decode(task, "scores");
    Transcript transcript = result.transcript();
    LatticePath best = new ShortestPaths(result.lattice(), task.scales()).best();

    assertThat(best.labels()).hasSize(200);
    assertThat(texts(best.words())).isEqualTo(texts(transcript.words()));
    assertThat(task.scales().cost(best)).isCloseTo(transcript.cost(), within(1e-2));
    assertThat(transcript.words()).extracting(Word::start).isSorted();
    assertThat(transcript.nbest()).extracting(Transcript::text).doesNotHaveDuplicates();
    assertThat(transcript.nbest()).extracting(Transcript::cost).isSorted();
    assertThat(transcript.nbest().get(0).text()).isEqualTo(transcript.text());
  }

  /** The plain search, with both LMs scored from their definition. */
  private static LatticePath reference(RandomTask task, AcousticScores scores, int[] context) {
    List<List<List<Integer>>> histories = new ArrayList<>();
    List<Integer> start = List.of(task.large.sentenceStart());
    List<Integer> carried = last3(start, context);
    Correction plain =
        new Correction() {
          @Override
          public int start() {
            // The history after a context has a mark in place of the large LM's words.
            return number(start, context.length == 0 ? start : List.of(-1));
          }

          @Override
          public long step(int history, int word) {
            List<Integer> small = histories.get(history).get(0);
            List<Integer> large = histories.get(history).get(1);
            double probability;
            if (large.contains(-1)) {
              probability = (chance(start, word) + chance(carried, word)) / 2;
              large = chance(start, word) > chance(carried, word) ? start : carried;
            } else {
              probability = chance(large, word);
            }
            int next = number(last3(small, word), last3(large, word));
            return Correction.pack(swap(small, word, probability), next);
          }

          @Override
          public float finalCost(int history) {
            List<Integer> large = histories.get(history).get(1);
            int end = task.large.sentenceEnd();
            double probability = chance(large.contains(-1) ? carried : large, end);
            probability = context.length == 0 ? probability : (probability + 0.05) / 2;
            return swap(histories.get(history).get(0), end, probability);
          }

          private double chance(List<Integer> history, int word) {
            return Math.pow(10, task.large.log10(history, word));
          }

          private float swap(List<Integer> small, int word, double probability) {
            return (float) (Math.log(10) * task.small.log10(small, word) - Math.log(probability));
          }

          private int number(List<Integer> small, List<Integer> large) {
            if (!histories.contains(List.of(small, large))) {
              histories.add(List.of(small, large));
            }
            return histories.indexOf(List.of(small, large));
          }
        };
    SearchOptions options = task.options(WIDE, Integer.MAX_VALUE, 0);
    return new ReferenceSearch(task.graph, RandomTask.PDFS, plain, options)
        .decode(scores)
        .orElseThrow();
  }

  private static List<Integer> last3(List<Integer> history, int... words) {
    List<Integer> all = new ArrayList<>(history);
    Arrays.stream(words).forEach(all::add);
    return all.subList(Math.max(0, all.size() - 3), all.size());
  }
}
