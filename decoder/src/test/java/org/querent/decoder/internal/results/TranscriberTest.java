package org.querent.decoder.internal.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.querent.decoder.Transcript;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticeBuilder;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.lattice.ShortestPaths;
import org.querent.io.Progress;

class TranscriberTest {
  @Test
  void anyPathOfATieGetsConfidencesAndLeadsTheList() {
    LatticeBuilder builder = new LatticeBuilder();
    builder.addUnlabelledArc(0, 1, 1, 2, 3, 10);
    builder.addUnlabelledArc(0, 1, 2, 2, 3, 10);
    builder.addFinal(1, 0, 0);
    Lattice lattice = builder.build();
    LatticePath second = new ShortestPaths(lattice, Scales.DEFAULT).best(2).get(1);

    Transcript found =
        new Transcriber(Integer::toString, WordAligner.LABEL_POSITIONS, 0.01, Progress.NONE)
            .transcribe(lattice, second, new ResultOptions(Scales.DEFAULT, 3, false, true));
    assertThat(found.text()).isEqualTo("2");
    assertThat(found.words().get(0).confidence()).isCloseTo(0.5, within(1e-4));
    assertThat(found.nbest()).extracting(Transcript::text).containsExactly("2", "1");
  }
}
