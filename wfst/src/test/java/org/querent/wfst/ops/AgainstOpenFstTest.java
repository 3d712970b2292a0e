package org.querent.wfst.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.querent.wfst.OpenFstTools.run;

import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.wfst.Fst;
import org.querent.wfst.Fsts;
import org.querent.wfst.OpenFstFile;
import org.querent.wfst.Semiring;

/** Cyclic transducers, which brute force cannot list. */
class AgainstOpenFstTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void minimizeFindsAsFewStates(int seed) throws Exception {
    Fst fst = Connect.connect(Fsts.deterministic(new Random(seed * 7919L), 600));
    Path theirs = folder.resolve("theirs");
    run("fstminimize", write("in", fst, Semiring.TROPICAL), theirs);
    Fst ours = Minimize.minimize(fst, Semiring.TROPICAL);
    run(
        "fstequivalent",
        "--random",
        "--npath=50",
        "--seed=1",
        theirs,
        write("ours", ours, Semiring.TROPICAL));
    // OpenFst may keep the total weight on an empty arc from a start state of its own.
    assertThat(OpenFstFile.read(theirs).fst().stateCount() - ours.stateCount()).isBetween(0, 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void composeHasTheSameStatesArcsAndSum(int seed) throws Exception {
    Random random = new Random(seed * 7919L);
    Fst a;
    Fst b;
    Fst ours;
    do {
      a = ArcSort.byOutput(Fsts.cyclic(random));
      b = Fsts.cyclic(random);
      ours = Compose.compose(a, b);
    } while (ours.arcCount() < 20);
    Path path = folder.resolve("theirs");
    run("fstcompose", write("a", a, Semiring.LOG), write("b", b, Semiring.LOG), path);
    Fst theirs = OpenFstFile.read(path).fst();
    assertThat(ours).hasToString(theirs.toString());
    String start = run("fstshortestdistance", "--reverse", "--delta=1e-9", path).split("\\s+")[1];
    assertThat(ShortestDistance.total(ours, Semiring.LOG))
        .isCloseTo(Double.parseDouble(start), within(1e-4));
  }

  private Path write(String name, Fst fst, Semiring semiring) {
    new OpenFstFile(fst, semiring, null, null)
        .write(folder.resolve(name), OpenFstFile.Layout.VECTOR);
    return folder.resolve(name);
  }
}
