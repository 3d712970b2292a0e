package org.querent.cli.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** A Kaldi system of two words of one phone each, which decodes stored scores in no time. */
public final class ToySystem {
  public static final String MODEL =
      """
      <TransitionModel> <Topology> <TopologyEntry> <ForPhones> 1 2 </ForPhones>
      <State> 0 <ForwardPdfClass> 0 <SelfLoopPdfClass> 1 <Transition> 0 0.5 <Transition> 1 0.5
      </State> <State> 1 </State> </TopologyEntry> </Topology>
      <Tuples> 2 1 0 0 1 2 0 2 3 </Tuples>
      <LogProbs> [ 0 -0.7 -0.7 -0.7 -0.7 ] </LogProbs> </TransitionModel>
      """;
  public static final String GRAPH = "0 1 2 1\n1 1 1 0\n1 0 0 0\n0 2 4 2\n2 2 3 0\n2 0 0 0\n0\n";

  private ToySystem() {}

  /** Writes the system, with its LM as lm.arpa. */
  public static Path write(Path folder, String first, String second) throws IOException {
    Files.createDirectories(folder.resolve("phones"));
    Files.writeString(folder.resolve("final.mdl"), MODEL);
    Files.writeString(folder.resolve("HCLG.fst"), GRAPH);
    Files.writeString(folder.resolve("frame_subsampling_factor"), "3\n");
    Files.writeString(folder.resolve("words.txt"), "<eps> 0\n" + first + " 1\n" + second + " 2\n");
    Files.writeString(folder.resolve("phones/word_boundary.int"), "1 singleton\n2 singleton\n");
    Files.writeString(
        folder.resolve("lm.arpa"),
        "\\data\\\nngram 1=4\n\n\\1-grams:\n-99 <s>\n0 </s>\n0 %s\n0 %s\n\n\\end\\\n"
            .formatted(first, second));
    return folder;
  }

  /** A text matrix in which six words are said, the first two being the system's in order. */
  public static String scores(long seed) {
    Random random = new Random(seed);
    StringBuilder rows = new StringBuilder(" [\n");
    for (int i = 0; i < 6; i++) {
      boolean first = i < 2 ? i == 0 : random.nextBoolean();
      rows.append(first ? "0 -9 -9 -9\n-9 0 -9 -9\n" : "-9 -9 0 -9\n-9 -9 -9 0\n");
    }
    return rows + "]\n";
  }
}
