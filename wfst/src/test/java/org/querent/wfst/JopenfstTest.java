package org.querent.wfst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.wfst.Fsts.assertSame;
import static org.querent.wfst.Fsts.relation;
import static org.querent.wfst.Semiring.TROPICAL;

import com.github.steveash.jopenfst.MutableFst;
import com.github.steveash.jopenfst.operations.NShortestPaths;
import com.github.steveash.jopenfst.operations.RemoveEpsilon;
import com.github.steveash.jopenfst.semiring.TropicalSemiring;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.querent.wfst.ops.Compose;
import org.querent.wfst.ops.Connect;
import org.querent.wfst.ops.Determinize;
import org.querent.wfst.ops.RemoveEpsilons;
import org.querent.wfst.ops.ShortestPath;

class JopenfstTest {
  private static final SymbolTable SYMBOLS = SymbolTable.of(List.of("<eps>", "a", "b"));

  @Property(tries = 50, seed = "1")
  void survivesTheRoundTrip(@ForAll long seed, @ForAll Semiring semiring) {
    Fst fst = Fsts.cyclic(new Random(seed));
    OpenFstFile back =
        Jopenfst.fromJopenfst(Jopenfst.toJopenfst(new OpenFstFile(fst, semiring, SYMBOLS, null)));
    assertThat(Fsts.dump(back.fst())).isEqualTo(Fsts.dump(fst));
    assertThat(back.semiring()).isEqualTo(semiring);
    assertThat(back.inputSymbols().symbol(2)).isEqualTo("b");
  }

  @Example
  void findsEpsilonByItsName() {
    MutableFst theirs = new MutableFst(TropicalSemiring.INSTANCE);
    theirs.addArc(theirs.newStartState(), "x", "y", theirs.newState(), 0);
    theirs.addArc(theirs.getState(1), "<eps>", "z", theirs.newState(0), 0);
    OpenFstFile ours = Jopenfst.fromJopenfst(theirs);
    assertThat(ours.inputSymbols().symbol(ours.fst().input(0))).isEqualTo("x");
    assertThat(ours.fst().input(1)).isEqualTo(Fst.EPSILON);
    assertThat(ours.fst().output(0)).isEqualTo(ours.outputSymbols().id("y")).isNotZero();
  }

  @Property(tries = 200, seed = "2")
  void composeAgrees(@ForAll long seed) {
    Random random = new Random(seed);
    Fst a = Fsts.acyclic(random);
    Fst b = Fsts.acyclic(random);
    MutableFst theirs =
        com.github.steveash.jopenfst.operations.Compose.compose(
            to(a), to(b), TropicalSemiring.INSTANCE);
    assertSame(relation(Compose.compose(a, b), TROPICAL), meaning(theirs));
  }

  @Property(tries = 400, seed = "3", maxDiscardRatio = 20)
  void acceptorOperationsAgree(@ForAll long seed) {
    Fst fst = Connect.connect(Fsts.acyclicAcceptor(new Random(seed)));
    // jopenfst's determinization, which its shortest path uses too, loses the empty string.
    Assume.that(fst.stateCount() > 0 && !relation(fst, TROPICAL).containsKey(":"));
    MutableFst plain = RemoveEpsilon.remove(to(fst));
    assertSame(relation(RemoveEpsilons.removeEpsilons(fst, TROPICAL), TROPICAL), meaning(plain));
    assertSame(
        relation(Determinize.determinize(fst, TROPICAL), TROPICAL),
        meaning(com.github.steveash.jopenfst.operations.Determinize.apply(plain)));
    // Its answer can hold a dearer path beside the best.
    var best =
        Collections.min(
            meaning(NShortestPaths.apply(plain, 1)).entrySet(), Map.Entry.comparingByValue());
    assertSame(relation(ShortestPath.shortestPath(fst), TROPICAL), Map.ofEntries(best));
  }

  private static MutableFst to(Fst fst) {
    return Jopenfst.toJopenfst(new OpenFstFile(fst, TROPICAL, SYMBOLS, SYMBOLS));
  }

  private static Map<String, Double> meaning(MutableFst fst) {
    return relation(Jopenfst.fromJopenfst(fst).fst(), TROPICAL);
  }
}
