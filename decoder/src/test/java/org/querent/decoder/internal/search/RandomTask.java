package org.querent.decoder.internal.search;

import java.util.Random;
import org.querent.acoustic.AcousticScores;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.decoder.internal.graph.GraphLayout;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.io.Progress;
import org.querent.lm.LanguageModel;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.ops.Compose;

/** A random transducer without an LM, two LMs and scores: all that one search needs. */
final class RandomTask implements AcousticScores {
  static final int[] PDFS = {0, 0, 1, 2, 3, 1, 0, 3};

  final RandomLm small;
  final RandomLm large;
  final Fst bare;
  final Fst graph;
  final float scale;
  final float penalty;
  private final int words;
  private final float[][] rows;

  /** With {@code emptyCycles}, arcs without input may form cycles, with words on them too. */
  RandomTask(long seed, int frames, boolean emptyCycles) {
    Random random = new Random(new Random(seed).nextLong());
    words = 2 + random.nextInt(3);
    small = new RandomLm(random, 1 + random.nextInt(3), words);
    large = new RandomLm(random, 1 + random.nextInt(4), words);
    scale = 0.1f + random.nextFloat();
    penalty = random.nextFloat() - 0.1f;
    bare = transducer(random, emptyCycles);
    graph = Compose.compose(bare, small.toFst());
    rows = new float[frames][width()];
    for (float[] row : rows) {
      for (int pdf = 0; pdf < row.length; pdf++) {
        row[pdf] = 3 - 10 * random.nextFloat();
      }
    }
  }

  private Fst transducer(Random random, boolean emptyCycles) {
    int states = 2 + random.nextInt(6);
    FstBuilder fst = new FstBuilder().ensureStates(states).setStart(0);
    fst.setFinal(random.nextInt(states), random.nextFloat());
    for (int state = 0; state < states; state++) {
      // A ring keeps every state on a path of any length.
      fst.addArc(state, 1 + random.nextInt(7), 0, random.nextFloat(), (state + 1) % states);
      for (int arcs = random.nextInt(8) == 0 ? 14 : random.nextInt(4); arcs > 0; arcs--) {
        int target = random.nextInt(3) == 0 ? state : random.nextInt(states);
        boolean empty = random.nextInt(3) == 0 && (emptyCycles || target > state);
        int word = random.nextInt(3) == 0 ? 1 + random.nextInt(words) : 0;
        float weight = 2 * random.nextFloat() - (empty && emptyCycles ? -0.01f : 0.5f);
        fst.addArc(state, empty ? 0 : 1 + random.nextInt(7), word, weight, target);
      }
    }
    return fst.build();
  }

  SearchOptions options(float beam, int maxActive, float latticeBeam) {
    return new SearchOptions(beam, maxActive, latticeBeam, scale, penalty);
  }

  Scales scales() {
    return new Scales(scale, penalty);
  }

  Search search(SearchOptions options, boolean withLattice) {
    return new Search(GraphLayout.of(graph, PDFS, "graph"), options, withLattice);
  }

  LmPair pair(LanguageModel smallLm, LanguageModel largeLm) {
    return LmPair.of(
        words + 1,
        small::word,
        new LmPair.Named(smallLm, "small"),
        new LmPair.Named(largeLm, "large"),
        Progress.NONE);
  }

  Correction correction() {
    return pair(small, large).newCorrection();
  }

  /** Every path over the scores under {@code lm}, by standard composition. */
  Fst composed(RandomLm lm) {
    FstBuilder trellis = new FstBuilder().ensureStates(rows.length + 1).setStart(0);
    for (int frame = 0; frame < rows.length; frame++) {
      for (int label = 1; label < PDFS.length; label++) {
        trellis.addArc(frame, label, label, -scale * rows[frame][PDFS[label]], frame + 1);
      }
    }
    FstBuilder penalties = new FstBuilder().ensureStates(1).setStart(0).setFinal(0, 0);
    for (int word = 1; word <= words; word++) {
      penalties.addArc(0, word, word, penalty, 0);
    }
    Fst weighted = Compose.compose(bare, Compose.compose(penalties.build(), lm.toFst()));
    return Compose.compose(trellis.setFinal(rows.length, 0).build(), weighted);
  }

  @Override
  public int frames() {
    return rows.length;
  }

  @Override
  public int width() {
    return 4;
  }

  @Override
  public void logLikelihoods(int frame, float[] out) {
    System.arraycopy(rows[frame], 0, out, 0, width());
  }
}
