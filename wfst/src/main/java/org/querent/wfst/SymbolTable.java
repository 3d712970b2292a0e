package org.querent.wfst;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.LineReader;

/**
 * The names of labels, as in Kaldi's {@code words.txt}: a line for each, with the symbol and its
 * id. Ids may have gaps. A table is immutable.
 */
public final class SymbolTable {
  /** The id of a symbol that the table lacks. */
  public static final int ABSENT = -1;

  private final Int2ObjectOpenHashMap<String> symbols = new Int2ObjectOpenHashMap<>();
  private final Object2IntOpenHashMap<String> ids = new Object2IntOpenHashMap<>();
  private int limit;

  SymbolTable() {}

  /** A table in which the id of a symbol is its index. The first is usually {@code <eps>}. */
  public static SymbolTable of(List<String> symbols) {
    SymbolTable table = new SymbolTable();
    for (String symbol : symbols) {
      table.add(symbol, table.limit);
    }
    return table;
  }

  /**
   * Reads the text form, in any compression and Unicode encoding.
   *
   * @throws QuerentException if the file is unreadable, empty or malformed
   */
  public static SymbolTable read(Path path) {
    SymbolTable table = new SymbolTable();
    try (LineReader lines = LineReader.open(path)) {
      for (List<String> line = lines.readFields(); line != null; line = lines.readFields()) {
        if (line.size() != 2) {
          throw lines.error("expected a symbol and its id, but found " + line.size() + " field(s)");
        }
        try {
          table.add(line.get(0), Long.parseLong(line.get(1)));
        } catch (NumberFormatException e) {
          throw lines.error("the id '" + line.get(1) + "' is not a whole number");
        } catch (IllegalArgumentException e) {
          throw lines.error(String.valueOf(e.getMessage()));
        }
      }
      if (table.size() == 0) {
        throw new QuerentException(lines.name(), "the symbol table is empty");
      }
    }
    return table;
  }

  /** Writes the text form, in the order of the ids. */
  public void write(Path path) {
    AtomicOutput.stream(
        path,
        out -> {
          for (int id : ids()) {
            out.write((symbols.get(id) + " " + id + "\n").getBytes(StandardCharsets.UTF_8));
          }
        });
  }

  /** The number of ids that have a symbol. */
  public int size() {
    return symbols.size();
  }

  /** One more than the highest id. */
  public int limit() {
    return limit;
  }

  /** The ids that have a symbol, in rising order. */
  public int[] ids() {
    int[] sorted = symbols.keySet().toIntArray();
    Arrays.sort(sorted);
    return sorted;
  }

  /** The id of {@code symbol}, the first if it has several, or {@link #ABSENT}. */
  public int id(String symbol) {
    return ids.getOrDefault(symbol, ABSENT);
  }

  /** The symbol of {@code id}, or null if it has none. */
  public @Nullable String symbol(int id) {
    return symbols.get(id);
  }

  String require(int id) {
    String symbol = symbol(id);
    if (symbol == null) {
      throw new IllegalArgumentException("the symbol table lacks the label " + id);
    }
    return symbol;
  }

  /** For readers, before they hand the table out. */
  void add(String symbol, long id) {
    if (id < 0 || id >= Integer.MAX_VALUE) {
      throw new IllegalArgumentException("the id " + id + " of '" + symbol + "' is out of range");
    }
    String other = symbols.put((int) id, symbol);
    if (other != null && !other.equals(symbol)) {
      throw new IllegalArgumentException(
          "the id " + id + " is given to both '" + other + "' and '" + symbol + "'");
    }
    ids.putIfAbsent(symbol, (int) id);
    limit = Math.max(limit, (int) id + 1);
  }
}
