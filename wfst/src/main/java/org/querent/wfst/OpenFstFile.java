package org.querent.wfst;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.LineReader;
import org.querent.io.internal.Utf8;
import org.querent.wfst.internal.OpenFstHeader;

/** What an OpenFst file holds. */
public final class OpenFstFile {
  private static final int TEXT_PEEK = 256;

  private final Fst fst;
  private final Semiring semiring;
  private final @Nullable SymbolTable inputSymbols;
  private final @Nullable SymbolTable outputSymbols;

  /** The binary layouts. */
  public enum Layout {
    /** OpenFst's default. It is read onto the heap. */
    VECTOR,

    /** Two flat tables, which Querent maps. */
    CONST,

    /** The same, padded so that OpenFst can map them too. */
    ALIGNED_CONST
  }

  /** A tropical transducer without symbol tables. */
  public OpenFstFile(Fst fst) {
    this(fst, Semiring.TROPICAL, null, null);
  }

  /** A transducer with the names of its labels, or null where there are none. */
  public OpenFstFile(
      Fst fst,
      Semiring semiring,
      @Nullable SymbolTable inputSymbols,
      @Nullable SymbolTable outputSymbols) {
    this.fst = fst;
    this.semiring = semiring;
    this.inputSymbols = inputSymbols;
    this.outputSymbols = outputSymbols;
  }

  /** The transducer. */
  public Fst fst() {
    return fst;
  }

  /** Tropical for "standard" arcs, log for "log" arcs. */
  public Semiring semiring() {
    return semiring;
  }

  /** The names of the input labels, if the file has them. */
  public @Nullable SymbolTable inputSymbols() {
    return inputSymbols;
  }

  /** The names of the output labels, if the file has them. */
  public @Nullable SymbolTable outputSymbols() {
    return outputSymbols;
  }

  /**
   * Reads a vector or const file, or text as for {@link FstText#NUMERIC}, compressed or not; {@code
   * -} is standard input. An uncompressed const file is mapped, and must not change while in use.
   *
   * @throws QuerentException if the file is unreadable, cut short or damaged
   */
  public static OpenFstFile read(Path path) {
    String name = Inputs.name(path);
    try (InputStream in = Inputs.open(path)) {
      byte[] head = Inputs.peek(in, Integer.BYTES);
      if (OpenFstHeader.matches(head)) {
        return new BinaryFstReader(path, in).read();
      }
      InputStream text = new BufferedInputStream(Utf8.transcode(in));
      String start = new String(Inputs.peek(text, TEXT_PEEK), StandardCharsets.ISO_8859_1).strip();
      if (start.isEmpty() || !Character.isDigit(start.charAt(0))) {
        throw new QuerentException(
            name, head.length == 0 ? "the file is empty" : "this is not an OpenFst file");
      }
      return new OpenFstFile(FstText.NUMERIC.read(new LineReader(text, name)));
    } catch (IOException e) {
      throw IoErrors.of(name, e);
    }
  }

  /** Writes a binary file, compressed if its name ends in .gz, .bz2 or .xz. */
  public void write(Path path, Layout layout) {
    AtomicOutput.stream(path, out -> BinaryFstWriter.write(this, layout, out));
  }
}
