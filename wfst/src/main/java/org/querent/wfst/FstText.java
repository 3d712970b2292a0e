package org.querent.wfst;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.LineReader;

/**
 * The text form of {@code fstcompile} and {@code fstprint}. An arc is {@code source target input
 * output [weight]}, a final state is {@code state [weight]}, and the first line begins with the
 * start state.
 */
public final class FstText {
  /** A transducer whose labels are numbers. */
  public static final FstText NUMERIC = new FstText(null, null, false);

  private static final Set<String> INFINITY = Set.of("inf", "+inf", "infinity", "+infinity");

  private final @Nullable SymbolTable inputSymbols;
  private final @Nullable SymbolTable outputSymbols;
  private final boolean acceptor;

  /**
   * Chooses how labels are written.
   *
   * @param inputSymbols the names of the input labels, or null for numbers
   * @param outputSymbols the same for the output labels
   * @param acceptor whether an arc has one label, an input, that serves as both
   */
  public FstText(
      @Nullable SymbolTable inputSymbols, @Nullable SymbolTable outputSymbols, boolean acceptor) {
    this.inputSymbols = inputSymbols;
    this.outputSymbols = outputSymbols;
    this.acceptor = acceptor;
  }

  /**
   * Reads a file in any compression and Unicode encoding. States are numbered in the order in which
   * they first appear.
   *
   * @throws QuerentException if the file is unreadable or a line is malformed
   */
  public Fst read(Path path) {
    try (LineReader lines = LineReader.open(path)) {
      return read(lines);
    }
  }

  /**
   * Writes a file, compressed if its name ends in .gz, .bz2 or .xz.
   *
   * @throws IllegalArgumentException if a label has no symbol, or {@code fst} is no acceptor and
   *     this form is for one
   */
  public void write(Fst fst, Path path) {
    AtomicOutput.stream(
        path,
        stream -> {
          Writer out = new OutputStreamWriter(stream, StandardCharsets.UTF_8);
          if (fst.start() != Fst.NO_STATE) {
            writeState(fst, fst.start(), out);
            for (int s = 0; s < fst.stateCount(); s++) {
              if (s != fst.start()) {
                writeState(fst, s, out);
              }
            }
          }
          out.flush();
        });
  }

  Fst read(LineReader lines) {
    FstBuilder fst = new FstBuilder();
    Int2IntOpenHashMap states = new Int2IntOpenHashMap();
    int arcFields = acceptor ? 3 : 4;
    for (List<String> line = lines.readFields(); line != null; line = lines.readFields()) {
      int source = states.computeIfAbsent(number(line.get(0), "state", lines), s -> fst.addState());
      if (line.size() <= 2) {
        fst.setFinal(source, weight(line, 1, lines));
      } else if (line.size() == arcFields || line.size() == arcFields + 1) {
        int target =
            states.computeIfAbsent(number(line.get(1), "state", lines), s -> fst.addState());
        int input = label(line.get(2), inputSymbols, lines);
        int output = acceptor ? input : label(line.get(3), outputSymbols, lines);
        fst.addArc(source, input, output, weight(line, arcFields, lines), target);
      } else {
        throw lines.error(
            "an arc has "
                + arcFields
                + " fields and perhaps a weight, but this has "
                + line.size());
      }
    }
    return fst.setStart(states.isEmpty() ? Fst.NO_STATE : 0).build();
  }

  private static int label(String field, @Nullable SymbolTable symbols, LineReader lines) {
    int label = symbols == null ? number(field, "label", lines) : symbols.id(field);
    if (label == SymbolTable.ABSENT) {
      throw lines.error("the symbol table lacks " + quoted(field));
    }
    return label;
  }

  private static int number(String field, String kind, LineReader lines) {
    int value;
    try {
      value = Integer.parseInt(field);
    } catch (NumberFormatException e) {
      value = -1;
    }
    if (value < 0) {
      throw lines.error("expected the number of an FST " + kind + ", but found " + quoted(field));
    }
    return value;
  }

  private static float weight(List<String> line, int index, LineReader lines) {
    if (index == line.size()) {
      return 0;
    }
    String field = line.get(index);
    float weight;
    try {
      // Java would also take a type suffix, as in 1f.
      weight =
          Character.isLetter(field.charAt(field.length() - 1))
              ? Float.NaN
              : Float.parseFloat(field);
    } catch (NumberFormatException e) {
      weight = Float.NaN;
    }
    if (Semiring.isWeight(weight)) {
      return weight;
    }
    if (INFINITY.contains(field.toLowerCase(Locale.ROOT))) {
      return Float.POSITIVE_INFINITY;
    }
    throw lines.error("expected a weight, but found " + quoted(field));
  }

  private static String quoted(String field) {
    return "'" + (field.length() > 40 ? field.substring(0, 40) + "..." : field) + "'";
  }

  private void writeState(Fst fst, int s, Writer out) throws IOException {
    for (int a = fst.firstArc(s); a < fst.endArc(s); a++) {
      out.write(s + "\t" + fst.target(a) + "\t" + name(fst.input(a), inputSymbols));
      if (!acceptor) {
        out.write("\t" + name(fst.output(a), outputSymbols));
      } else if (fst.input(a) != fst.output(a)) {
        throw new IllegalArgumentException("this is no acceptor: labels differ at state " + s);
      }
      out.write(ending(fst.weight(a)));
    }
    // A state without arcs gets a line even if it is not final, or it would be lost.
    if (fst.isFinal(s) || fst.firstArc(s) == fst.endArc(s)) {
      out.write(s + ending(fst.finalWeight(s)));
    }
  }

  private static String name(int label, @Nullable SymbolTable symbols) {
    return symbols == null ? Integer.toString(label) : symbols.require(label);
  }

  private static String ending(float weight) {
    return weight == 0 ? "\n" : "\t" + weight + "\n";
  }
}
