package org.querent.decoder.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.graph.GraphLayout;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.QuerentException;
import org.querent.wfst.Fst;
import org.querent.wfst.FstBuilder;
import org.querent.wfst.OpenFstFile;

class SearchFaultsTest {
  private static final int[] PDFS = {0, 0, 1};

  /** Two frames, which spell words 1 and 2. */
  private static FstBuilder chain() {
    FstBuilder fst = new FstBuilder().ensureStates(3).setStart(0).setFinal(2, 0);
    return fst.addArc(0, 1, 1, 1, 1).addArc(1, 2, 2, 1, 2);
  }

  private static Search begin(Fst fst, float wordPenalty) {
    SearchOptions options = new SearchOptions(10, 100, 5, 1, wordPenalty);
    Search search = new Search(GraphLayout.of(fst, PDFS, "g.fst"), options, true);
    search.begin(Correction.NONE);
    return search;
  }

  @Test
  @Fuzzing
  void aDamagedGraphIsRefusedOrSearched(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("HCLG.fst");
    Fst sound = chain().addArc(1, 1, 0, 0.5f, 1).addArc(2, 0, 0, 2, 0).build();
    new OpenFstFile(sound).write(file, OpenFstFile.Layout.VECTOR);
    Executable decode =
        () -> {
          try {
            Search search = begin(OpenFstFile.read(file).fst(), 0);
            for (int frame = 0; frame < 5; frame++) {
              search.step(new float[] {-1, -2});
            }
            search.lattice();
            search.bestPath();
          } catch (SearchException e) {
            throw new QuerentException(file, String.valueOf(e.getMessage()));
          }
        };
    assertThat(Fuzz.of(file).run(decode)).isPositive();
  }

  @Test
  void givesThePartialPathWhenNoTokenIsFinal() {
    Search search = begin(chain().build(), 0);
    search.step(new float[] {-1, -2});
    assertThat(search.lattice().reachedFinal()).isFalse();
    assertThat(search.bestPath().reachedFinal()).isFalse();
    assertThat(search.bestPath().words()).containsExactly(1);
  }

  @Test
  void namesTheFrameThatNoPathCanTake() {
    Search search = begin(chain().build(), 0);
    search.step(new float[2]);
    search.step(new float[2]);
    assertThatThrownBy(() -> search.step(new float[2])).hasMessageContainingAll("frame 2", "dead");
  }

  @Test
  void refusesScoresThatAreNoNumbers() {
    Search search = begin(chain().build(), 0);
    assertThatThrownBy(() -> search.step(new float[] {0, Float.NaN}))
        .hasMessage("frame 0: the score in column 1 is NaN");
    assertThatThrownBy(() -> search.step(new float[] {Float.POSITIVE_INFINITY, 0}))
        .hasMessageContaining("column 0 is Infinity");
  }

  @Test
  void refusesANegativeEmptyCycleButNotANegativeArc() {
    FstBuilder fst = chain().addArc(0, 0, 0, -2, 1);
    assertThat(GraphLayout.of(chain().addArc(0, 0, 0, -2, 1).build(), PDFS, "").arcCount())
        .isEqualTo(3);
    assertThatThrownBy(() -> begin(fst.addArc(1, 0, 0, 1.9f, 0).build(), 0))
        .hasMessageContainingAll("g.fst: state", "epsilon cycle of negative cost");
  }

  @Test
  void endsWhenTheWordPenaltyMakesAnEmptyCycleNegative() {
    assertThatThrownBy(() -> begin(chain().addArc(0, 0, 1, 1, 0).build(), -2))
        .hasMessageContaining("epsilon cycle");
  }

  @Test
  void emptyCycleHasABestPathButNoLattice() {
    Search search = begin(chain().addArc(0, 0, 0, 1, 1).addArc(1, 0, 0, 1, 0).build(), 0);
    search.step(new float[2]);
    search.step(new float[2]);
    assertThatThrownBy(search::lattice).hasMessageContaining("the graph has an epsilon cycle");
    assertThat(search.bestPath().words()).containsExactly(1, 2);
  }

  @Test
  void refusesALabelThatTheModelLacks() {
    assertThatThrownBy(() -> begin(chain().addArc(2, 3, 0, 0, 2).build(), 0))
        .hasMessageContainingAll("state 2", "input label 3", "2 transition ids");
  }

  @Test
  void refusesAStoredGraphWithAnyByteChanged(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("graph.bin");
    GraphLayout.write(chain().build(), PDFS, "", file);
    assertThat(SearchGraph.open(file).stateCount()).isEqualTo(3);
    byte[] bytes = Files.readAllBytes(file);
    for (int at = 64; at < bytes.length; at++) {
      byte[] damaged = bytes.clone();
      damaged[at] ^= 4;
      Path copy = Files.write(folder.resolve(at + ".bin"), damaged);
      assertThatThrownBy(() -> SearchGraph.open(copy)).hasMessageContaining("checksum");
    }
  }
}
