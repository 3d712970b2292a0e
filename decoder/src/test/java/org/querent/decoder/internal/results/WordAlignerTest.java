package org.querent.decoder.internal.results;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.acoustic.internal.Transitions;
import org.querent.decoder.internal.lattice.LatticePath;

class WordAlignerTest {
  /** Phone 1 is silence; 2 to 5 begin, continue, end and are a whole word. */
  private static final int[][][] LEXICON = {{}, {{5}}, {{2, 4}, {2, 3, 4}}, {{2, 3, 3, 4}}};

  private List<WordAligner> aligners;

  /** Each phone has two states, and each state a self-loop and a way on: four labels a phone. */
  @BeforeEach
  void makeAligners(@TempDir Path folder) throws IOException {
    Transitions transitions =
        new Transitions(new int[21], new int[21], new boolean[21], new boolean[21]);
    for (int label = 1; label <= 20; label++) {
      transitions.phone()[label] = (label + 3) / 4;
      transitions.selfLoop()[label] = label % 2 == 1;
      transitions.endsPhone()[label] = label % 4 == 0;
    }
    Path boundaries = folder.resolve("word_boundary.int");
    Files.writeString(boundaries, "1 nonword\n2 begin\n3 internal\n4 end\n5 singleton\n");
    aligners =
        List.of(
            BoundaryAligner.read(boundaries, transitions),
            new LexiconAligner(transitions, word -> LEXICON[word], phone -> phone == 1));
  }

  @Test
  void timesAreThoseThatMadeThePath() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      boolean reordered = random.nextBoolean();
      int[] words = random.ints(1 + random.nextInt(8), 1, 4).toArray();
      int[] starts = new int[words.length];
      int[] ends = new int[words.length];
      IntArrayList labels = new IntArrayList();
      for (int i = 0; i <= words.length; i++) {
        for (int pauses = random.nextInt(3); pauses > 0; pauses--) {
          say(1, reordered, random, labels);
        }
        if (i < words.length) {
          starts[i] = labels.size();
          for (int phone : LEXICON[words[i]][random.nextInt(LEXICON[words[i]].length)]) {
            say(phone, reordered, random, labels);
          }
          ends[i] = labels.size();
        }
      }
      int last = words.length - 1;
      int cut = starts[last] + 1 + random.nextInt(ends[last] - starts[last]);
      for (WordAligner aligner : aligners) {
        WordAligner.Spans spans = aligner.align(path(words, labels.toIntArray(), true));
        assertThat(spans.misfit()).isFalse();
        assertThat(spans.starts()).isEqualTo(starts);
        assertThat(spans.ends()).isEqualTo(ends);

        spans = aligner.align(path(words, Arrays.copyOf(labels.toIntArray(), cut), false));
        assertThat(spans.starts()).isEqualTo(starts);
        assertThat(spans.ends()[last]).isEqualTo(cut);
      }
    }
  }

  @Test
  void labelsThatDoNotSpellTheWordsAreReported() {
    for (WordAligner aligner : aligners) {
      assertThat(aligner.align(path(new int[] {1, 1}, new int[] {18, 20}, true)).misfit()).isTrue();
      assertThat(aligner.align(path(new int[0], new int[] {18, 20}, true)).misfit()).isTrue();
      assertThat(aligner.align(path(new int[] {1}, new int[] {18, 99}, true)).misfit()).isTrue();
    }
  }

  private static void say(int phone, boolean reordered, Random random, IntArrayList labels) {
    for (int loop = 4 * phone - 3; loop < 4 * phone; loop += 2) {
      int at = labels.size();
      for (int count = 1 + random.nextInt(3); count > 0; count--) {
        labels.add(loop);
      }
      labels.add(reordered ? at : labels.size(), loop + 1);
    }
  }

  private static LatticePath path(int[] words, int[] labels, boolean whole) {
    return new LatticePath(words, new int[words.length], labels, 0, 0, whole);
  }
}
