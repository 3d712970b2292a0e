package org.querent.wfst;

import com.github.steveash.jopenfst.Arc;
import com.github.steveash.jopenfst.MutableFst;
import com.github.steveash.jopenfst.MutableSymbolTable;
import com.github.steveash.jopenfst.State;
import com.github.steveash.jopenfst.semiring.LogSemiring;
import com.github.steveash.jopenfst.semiring.TropicalSemiring;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Conversion to and from jopenfst. That library is an optional dependency: add {@code
 * com.github.steveash.jopenfst:jopenfst} to use this class.
 *
 * <p>jopenfst knows the empty label by its name {@code <eps>}, which may have any id, whereas here
 * it is 0.
 */
public final class Jopenfst {
  private static final String EPSILON_NAME = com.github.steveash.jopenfst.Fst.EPS;

  private Jopenfst() {}

  /** A copy with the same states and labels. Labels without a table are named by their numbers. */
  public static MutableFst toJopenfst(OpenFstFile file) {
    Fst fst = file.fst();
    MutableFst copy =
        new MutableFst(
            file.semiring() == Semiring.LOG ? LogSemiring.INSTANCE : TropicalSemiring.INSTANCE,
            symbols(file.inputSymbols(), IntStream.range(0, fst.arcCount()).map(fst::input)),
            symbols(file.outputSymbols(), IntStream.range(0, fst.arcCount()).map(fst::output)));
    for (int s = 0; s < fst.stateCount(); s++) {
      copy.newState().setFinalWeight(fst.finalWeight(s));
    }
    for (int s = 0; s < fst.stateCount(); s++) {
      for (int a = fst.firstArc(s); a < fst.endArc(s); a++) {
        copy.addArc(
            copy.getState(s),
            fst.input(a),
            fst.output(a),
            copy.getState(fst.target(a)),
            fst.weight(a));
      }
    }
    if (fst.start() != Fst.NO_STATE) {
      copy.setStart(copy.getState(fst.start()));
    }
    return copy;
  }

  /**
   * A copy with the same states and symbols. If {@code <eps>} is not 0, the two ids are swapped.
   *
   * @throws IllegalArgumentException if the semiring is neither tropical nor log
   */
  public static OpenFstFile fromJopenfst(com.github.steveash.jopenfst.Fst fst) {
    boolean log = fst.getSemiring() instanceof LogSemiring;
    if (!log && !(fst.getSemiring() instanceof TropicalSemiring)) {
      throw new IllegalArgumentException("only the tropical and the log semiring are supported");
    }
    IntUnaryOperator inputs = epsilonFirst(fst.getInputSymbols());
    IntUnaryOperator outputs = epsilonFirst(fst.getOutputSymbols());
    FstBuilder copy = new FstBuilder().ensureStates(fst.getStateCount());
    for (int s = 0; s < fst.getStateCount(); s++) {
      State state = fst.getState(s);
      copy.setFinal(s, (float) state.getFinalWeight());
      for (Arc arc : state.getArcs()) {
        copy.addArc(
            s,
            inputs.applyAsInt(arc.getIlabel()),
            outputs.applyAsInt(arc.getOlabel()),
            (float) arc.getWeight(),
            arc.getNextState().getId());
      }
    }
    copy.setStart(fst.getStartState() == null ? Fst.NO_STATE : fst.getStartState().getId());
    return new OpenFstFile(
        copy.build(),
        log ? Semiring.LOG : Semiring.TROPICAL,
        symbols(fst.getInputSymbols(), inputs),
        symbols(fst.getOutputSymbols(), outputs));
  }

  private static MutableSymbolTable symbols(@Nullable SymbolTable table, IntStream used) {
    MutableSymbolTable copy = new MutableSymbolTable();
    copy.put(EPSILON_NAME, Fst.EPSILON);
    (table == null ? used.distinct() : IntStream.of(table.ids()))
        .filter(id -> id != Fst.EPSILON)
        .forEach(id -> copy.put(table == null ? Integer.toString(id) : table.require(id), id));
    return copy;
  }

  private static SymbolTable symbols(
      com.github.steveash.jopenfst.SymbolTable table, IntUnaryOperator renumber) {
    SymbolTable copy = new SymbolTable();
    copy.add(EPSILON_NAME, Fst.EPSILON);
    for (String symbol : table.symbols()) {
      copy.add(symbol, renumber.applyAsInt(table.get(symbol)));
    }
    return copy;
  }

  private static IntUnaryOperator epsilonFirst(com.github.steveash.jopenfst.SymbolTable table) {
    int highest = 0;
    for (String symbol : table.symbols()) {
      highest = Math.max(highest, table.get(symbol));
    }
    int epsilon = table.contains(EPSILON_NAME) ? table.get(EPSILON_NAME) : highest + 1;
    return id -> id == epsilon ? Fst.EPSILON : id == Fst.EPSILON ? epsilon : id;
  }
}
