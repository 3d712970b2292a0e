package org.querent.wfst;

import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import org.querent.io.internal.BinaryOutput;
import org.querent.wfst.OpenFstFile.Layout;
import org.querent.wfst.internal.OpenFstHeader;

/**
 * Writes the layouts that {@link BinaryFstReader} describes. The header claims no property, such as
 * being sorted, so OpenFst finds out for itself.
 */
final class BinaryFstWriter {
  /** The one property that every const file has: expanded. */
  private static final long CONST_PROPERTIES = 1;

  private final Fst fst;
  private final BinaryOutput out;

  private BinaryFstWriter(Fst fst, BinaryOutput out) {
    this.fst = fst;
    this.out = out;
  }

  static void write(OpenFstFile file, Layout layout, OutputStream stream) throws IOException {
    BinaryOutput out = new BinaryOutput(stream);
    BinaryFstWriter writer = new BinaryFstWriter(file.fst(), out);
    header(file, layout).write(out);
    writer.writeSymbols(file.inputSymbols());
    writer.writeSymbols(file.outputSymbols());
    if (layout == Layout.VECTOR) {
      writer.writeVector();
    } else {
      writer.writeConst(layout == Layout.ALIGNED_CONST ? BinaryFstReader.ALIGNMENT : 1);
    }
    out.flush();
  }

  private static OpenFstHeader header(OpenFstFile file, Layout layout) {
    boolean vector = layout == Layout.VECTOR;
    boolean aligned = layout == Layout.ALIGNED_CONST;
    return new OpenFstHeader(
        vector ? "vector" : "const",
        file.semiring() == Semiring.LOG ? "log" : "standard",
        aligned ? BinaryFstReader.ALIGNED_VERSION : OpenFstHeader.VERSION,
        (file.inputSymbols() == null ? 0 : OpenFstHeader.HAS_INPUT_SYMBOLS)
            | (file.outputSymbols() == null ? 0 : OpenFstHeader.HAS_OUTPUT_SYMBOLS)
            | (aligned ? OpenFstHeader.IS_ALIGNED : 0),
        vector ? OpenFstHeader.VECTOR_PROPERTIES : CONST_PROPERTIES,
        file.fst().start(),
        file.fst().stateCount(),
        file.fst().arcCount());
  }

  private void writeSymbols(@Nullable SymbolTable table) throws IOException {
    if (table != null) {
      out.writeInt(BinaryFstReader.SYMBOLS_MAGIC);
      out.writeString("symbols");
      out.writeLong(table.limit());
      out.writeLong(table.size());
      for (int id : table.ids()) {
        out.writeString(table.require(id));
        out.writeLong(id);
      }
    }
  }

  private void writeVector() throws IOException {
    for (int s = 0; s < fst.stateCount(); s++) {
      out.writeFloat(fst.finalWeight(s));
      out.writeLong((long) fst.endArc(s) - fst.firstArc(s));
      writeArcs(fst.firstArc(s), fst.endArc(s));
    }
  }

  private void writeConst(int alignment) throws IOException {
    out.align(alignment);
    for (int s = 0; s < fst.stateCount(); s++) {
      int inputEpsilons = 0;
      int outputEpsilons = 0;
      for (int a = fst.firstArc(s); a < fst.endArc(s); a++) {
        inputEpsilons += fst.input(a) == Fst.EPSILON ? 1 : 0;
        outputEpsilons += fst.output(a) == Fst.EPSILON ? 1 : 0;
      }
      out.writeFloat(fst.finalWeight(s));
      out.writeInt(fst.firstArc(s));
      out.writeInt(fst.endArc(s) - fst.firstArc(s));
      out.writeInt(inputEpsilons);
      out.writeInt(outputEpsilons);
    }
    out.align(alignment);
    writeArcs(0, fst.arcCount());
  }

  private void writeArcs(int from, int to) throws IOException {
    for (int a = from; a < to; a++) {
      out.writeInt(fst.input(a));
      out.writeInt(fst.output(a));
      out.writeFloat(fst.weight(a));
      out.writeInt(fst.target(a));
    }
  }
}
