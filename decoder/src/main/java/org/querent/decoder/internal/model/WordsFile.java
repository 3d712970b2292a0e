package org.querent.decoder.internal.model;

import java.nio.file.Path;
import org.querent.io.QuerentException;
import org.querent.wfst.SymbolTable;

/** The words.txt of a graph or of lattices. Tables are sized by its highest id. */
public final class WordsFile {
  private static final int MAX_UNUSED_IDS = 1 << 22;

  private WordsFile() {}

  public static SymbolTable read(Path file) {
    SymbolTable words = SymbolTable.read(file);
    int highest = words.limit() - 1;
    if (words.limit() - words.size() > MAX_UNUSED_IDS) {
      throw new QuerentException(
          file,
          "the id "
              + highest
              + " of '"
              + words.symbol(highest)
              + "' leaves more unused ids than the limit of 2^22");
    }
    return words;
  }
}
