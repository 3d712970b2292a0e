package org.querent.decoder.internal.correction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.Progress;
import org.querent.io.TestData;
import org.querent.lm.LanguageModel;
import org.querent.lm.LanguageModels;

class LmPairTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  /** A unigram model in which each word has {@code log10}. */
  private LmPair.Named unigram(String name, double log10, Double unknown, List<String> words)
      throws IOException {
    List<String> lines = new ArrayList<>(List.of("-99 <s>", "-1 </s>"));
    words.forEach(word -> lines.add(log10 + " " + word));
    if (unknown != null) {
      lines.add(unknown + " <unk>");
    }
    String head = "\\data\\\nngram 1=" + lines.size() + "\n\n\\1-grams:\n";
    String text = head + String.join("\n", lines) + "\n\n\\end\\\n";
    return new LmPair.Named(
        LanguageModels.open(Files.writeString(folder.resolve(name), text)), name);
  }

  /** What the large LM charges for the last of {@code words}, each of which the small gives -1. */
  private double largeLog10(List<String> words, LmPair.Named large) throws IOException {
    Progress progress =
        new Progress() {
          @Override
          public void warn(String message) {
            warnings.add(message);
          }
        };
    LmPair.Named small = unigram("small", -1, null, words);
    Correction correction =
        LmPair.of(words.size() + 1, id -> words.get(id - 1), small, large, progress)
            .newCorrection();
    return -1 - Correction.cost(correction.step(correction.start(), words.size())) / Math.log(10);
  }

  @Test
  void missingWordTakesTheUnknownProbability() throws IOException {
    LmPair.Named large = unigram("large", -2, -3.0, List.of("a", "b"));
    assertThat(largeLog10(List.of("a", "b", "c"), large)).isCloseTo(-3, within(1e-4));
    assertThat(warnings).singleElement().asString().contains("large lacks 1 of the graph's 3");
  }

  @Test
  void missingWordTakesTheFloorOfAClosedVocabulary() throws IOException {
    LmPair.Named large = unigram("large", -2, null, List.of("a", "b"));
    assertThat(largeLog10(List.of("a", "b", "c"), large)).isCloseTo(-7, within(1e-4));
    assertThat(warnings).singleElement().asString().contains("no <unk>", "-7");
  }

  @Test
  void manyMissingWordsShareTheUnknownProbability() throws IOException {
    List<String> words = IntStream.range(0, 1002).mapToObj(i -> "w" + i).toList();
    LmPair.Named large = unigram("large", -2, -2.0, words.subList(0, 2));
    assertThat(largeLog10(words, large)).isCloseTo(-5, within(1e-4));
    assertThat(warnings).singleElement().asString().contains("most of them", "share");
  }

  @Test
  void fillerKeepsTheCostThatTheGraphGaveIt() throws IOException {
    LmPair.Named large = unigram("large", -2, -3.0, List.of("a"));
    assertThat(largeLog10(List.of("a", "[noise]"), large)).isCloseTo(-1, within(1e-4));
    assertThat(warnings).isEmpty();
  }

  @Test
  void matchesAnotherLetterCase() throws IOException {
    LmPair.Named large = unigram("large", -2, -3.0, List.of("A", "B"));
    assertThat(largeLog10(List.of("a", "b"), large)).isCloseTo(-2, within(1e-4));
  }

  @Test
  void refusesAModelOfOtherWords() throws IOException {
    LmPair.Named large = unigram("large", -2, -3.0, List.of("a", "x", "y", "z"));
    assertThatThrownBy(() -> largeLog10(List.of("a", "b", "c"), large))
        .hasMessageStartingWith("large: the LM shares only 1 of its 4 words with the 3");
  }

  @Test
  void cachesChangeNoCost() {
    LanguageModel model = LanguageModels.open(TestData.shared("kenlm/model.arpa"));
    LanguageModel other = LanguageModels.open(TestData.shared("text/small.arpa.xz"));
    int labels = model.vocabulary().size();
    LmPair pair =
        LmPair.of(
            labels,
            model.vocabulary()::word,
            new LmPair.Named(model, "small"),
            new LmPair.Named(other, "large"),
            Progress.NONE);
    Correction cached = pair.newCorrection();
    Correction plain = pair.newUncachedCorrection();
    int[] live = new int[50];
    int[] plainLive = new int[live.length];
    Arrays.fill(live, cached.start());
    Arrays.fill(plainLive, plain.start());
    Random random = new Random(1);
    for (int i = 0; i < 200_000; i++) {
      int token = random.nextInt(live.length);
      int word = 1 + random.nextInt(random.nextBoolean() ? 20 : labels - 1);
      long step = cached.step(live[token], word);
      long expected = plain.step(plainLive[token], word);
      assertThat(Correction.cost(step)).isEqualTo(Correction.cost(expected));
      live[token] = Correction.next(step);
      plainLive[token] = Correction.next(expected);
      cached.retain(live, live.length);
    }
  }

  @Test
  void historyTableKeepsOnlyWhatIsLive() {
    HistoryTable table = new HistoryTable(2);
    for (long i = 0; i < 5000; i++) {
      assertThat(table.intern(new long[] {i / 7, i}, 0)).isEqualTo(i);
    }
    int[] live = {4999, 70, 4999};
    table.retain(live, 3);
    long[] tuple = new long[2];
    table.get(live[1], tuple);
    assertThat(tuple).containsExactly(10, 70);
    assertThat(live).containsExactly(0, 1, 0);
    assertThat(table.size()).isEqualTo(2);
  }
}
