package org.querent.decoder.internal.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.decoder.internal.gfst.GFstFormat;
import org.querent.io.Progress;
import org.querent.lm.LoadOptions;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.OpenFstFile;

/** G written as a file and read as a model is the model that it was made from. */
class GrammarAsFileTest {
  private static final List<String> WORDS = List.of("a", "b", "c");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void comesBackAtEveryOrder(int order) throws IOException {
    Files.writeString(
        folder.resolve("words.txt"), "<eps> 0\na 1\nb 2\nc 3\n#0 " + Disambiguation.BACK_OFF);
    Random random = new Random(order);
    for (int trial = 0; trial < 20; trial++) {
      Grammar grammar =
          new Grammar(ListedLm.random(random, WORDS, order, true), List.of("<eps>", "a", "b", "c"));
      Path file = folder.resolve("G.fst");
      new OpenFstFile(withoutSlot(grammar.toFstWithSlot())).write(file, OpenFstFile.Layout.VECTOR);
      ListedLm back =
          ListedLm.copyOf(new GFstFormat().ngrams(file, LoadOptions.DEFAULT, Progress.NONE));
      ListedLm expected = ListedLm.copyOf(grammar);
      for (int i = 0; i < 30; i++) {
        List<String> sentence = Sentences.random(random, WORDS);
        assertThat(back.cost(sentence)).isCloseTo(expected.cost(sentence), within(1e-4));
      }
    }
  }

  private static Fst withoutSlot(Fst g) {
    FstBuilder plain = new FstBuilder().ensureStates(g.stateCount()).setStart(g.start());
    for (int state = 0; state < g.stateCount(); state++) {
      plain.setFinal(state, g.finalWeight(state));
      for (int arc = g.firstArc(state); arc < g.endArc(state); arc++) {
        if (g.input(arc) != Disambiguation.SLOT) {
          plain.addArc(state, g.input(arc), g.output(arc), g.weight(arc), g.target(arc));
        }
      }
    }
    return plain.build();
  }
}
