package org.querent.wfst;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;

/**
 * What an OpenFst file holds.
 *
 * @param fst the transducer
 * @param semiring tropical for "standard" arcs, log for "log" arcs
 * @param inputSymbols the names of the input labels, if the file has them
 * @param outputSymbols the names of the output labels, if the file has them
 */
public record OpenFstFile(
    Fst fst,
    Semiring semiring,
    @Nullable SymbolTable inputSymbols,
    @Nullable SymbolTable outputSymbols) {

  /**
   * Reads a vector or const file, compressed or not; {@code -} is standard input. An uncompressed
   * const file is mapped, and must not change while it is in use.
   *
   * @throws QuerentException if the file is unreadable, cut short or damaged
   */
  public static OpenFstFile read(Path path) {
    try (InputStream in = Inputs.open(path)) {
      return new BinaryFstReader(path, in).read();
    } catch (IOException e) {
      throw IoErrors.of(Inputs.name(path), e);
    }
  }
}
