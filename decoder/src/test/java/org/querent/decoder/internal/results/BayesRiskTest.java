package org.querent.decoder.internal.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.querent.decoder.internal.lattice.RandomLattices.SCALES;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;
import org.querent.decoder.internal.lattice.Determinizer;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticeBuilder;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.lattice.RandomLattices;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.lattice.ShortestPaths;
import org.querent.io.Progress;

class BayesRiskTest {
  /** Long enough to be worked in several pieces. */
  @Test
  void inAChainOfChoicesThePosteriorIsTheShareOfEachChoice() {
    Random random = new Random(1);
    LatticeBuilder builder = new LatticeBuilder();
    double[] expected = new double[300];
    for (int place = 0; place < expected.length; place++) {
      expected[place] = 0.5 + 0.5 * random.nextDouble();
      builder.addArc(place, place + 1, 1, 2 * place + 1, (float) -Math.log(expected[place]), 0);
      builder.addArc(
          place,
          place + 1,
          1,
          place % 3 == 0 ? 0 : 2 * place + 2,
          (float) -Math.log(1 - expected[place]),
          0);
    }
    builder.addFinal(expected.length, 0, 0);
    Lattice lattice = builder.build();
    int[] best = new ShortestPaths(lattice, Scales.DEFAULT).best().words();
    assertThat(new BayesRisk(lattice, Scales.DEFAULT, 1).posteriors(best))
        .containsExactly(expected, within(1e-3));
  }

  @Test
  void theWordsOfLeastRiskNeedNotBeAPath() {
    LatticeBuilder builder = new LatticeBuilder();
    int[][] sentences = {{1, 2, 7}, {1, 8, 3}, {9, 2, 3}};
    for (int i = 0; i < sentences.length; i++) {
      for (int place = 0; place < 3; place++) {
        int to = 3 * i + place + 1;
        builder.addArc(place == 0 ? 0 : to - 1, to, 1, sentences[i][place], 0.01f * i, 0);
      }
      builder.addFinal(3 * i + 3, 0, 0);
    }
    Transcript transcript =
        new Transcriber(Integer::toString, WordAligner.LABEL_POSITIONS, 1, Progress.NONE)
            .transcribe(builder.build(), new ResultOptions(Scales.DEFAULT, 1, true, false));
    assertThat(transcript.text()).isEqualTo("1 2 3");
    assertThat(transcript.words()).extracting(Word::start).containsExactly(0.0, 1.0, 2.0);
    assertThat(transcript.nbest().get(0).text()).isEqualTo("1 2 7");
  }

  /** The recursion minimizes a bound on the risk, so single lattices may lose a little. */
  @Test
  void theTrueRiskFalls() {
    Random random = new Random(2);
    double gained = 0;
    double lost = 0;
    for (int round = 0; round < 300; round++) {
      Lattice lattice = Determinizer.ensureDeterministic(RandomLattices.stateLevel(random), SCALES);
      double change =
          risk(lattice, new BayesRisk(lattice, SCALES, 1).decode())
              - risk(lattice, new ShortestPaths(lattice, SCALES).best().words());
      gained += Math.max(0, -change);
      lost += Math.max(0, change);
    }
    assertThat(gained).isGreaterThan(1 + 10 * lost);
  }

  @Test
  void errorCountsAddUpToTheEditDistance() {
    Random random = new Random(3);
    for (int round = 0; round < 500; round++) {
      int[] a = random.ints(random.nextInt(30), 0, 4).toArray();
      int[] b = random.ints(random.nextInt(30), 0, 4).toArray();
      WordErrors errors = WordErrors.of(a, b);
      assertThat(errors.errors()).isEqualTo(RandomLattices.distance(a, b));
      assertThat(errors.insertions() - errors.deletions()).isEqualTo(b.length - a.length);
    }
  }

  private static double risk(Lattice lattice, int[] words) {
    double sum = 0;
    double total = 0;
    for (LatticePath path : RandomLattices.paths(lattice)) {
      sum += Math.exp(-SCALES.cost(path)) * RandomLattices.distance(words, path.words());
      total += Math.exp(-SCALES.cost(path));
    }
    return sum / total;
  }
}
