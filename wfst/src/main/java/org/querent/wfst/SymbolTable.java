package org.querent.wfst;

import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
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

  // Every start reads a table of a whole vocabulary, so it is kept as bytes and not as objects.
  private byte[] text = new byte[1 << 8];
  private int[] starts = new int[1 << 4];
  private int size;
  private int limit;

  /** Entries before this one have their own number as their id, as in nearly every file. */
  private int inOrder;

  private final Int2IntOpenHashMap otherEntries = new Int2IntOpenHashMap();
  private volatile @Nullable Object2IntOpenHashMap<String> idsBySymbol;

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
      while (lines.advance()) {
        try {
          if (!table.addPlain(lines.bytes(), lines.start(), lines.end())) {
            table.addFields(LineReader.fields(lines.line()));
          }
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
            out.write((symbol(id) + " " + id + "\n").getBytes(StandardCharsets.UTF_8));
          }
        });
  }

  /** The number of ids that have a symbol. */
  public int size() {
    return size;
  }

  /** One more than the highest id. */
  public int limit() {
    return limit;
  }

  /** The ids that have a symbol, in rising order. */
  public int[] ids() {
    int[] sorted = idsAsAdded();
    Arrays.sort(sorted);
    return sorted;
  }

  private int[] idsAsAdded() {
    int[] ids = new int[size];
    Arrays.setAll(ids, entry -> entry);
    otherEntries.int2IntEntrySet().forEach(other -> ids[other.getIntValue()] = other.getIntKey());
    return ids;
  }

  /** The id of {@code symbol}, the first if it has several, or {@link #ABSENT}. */
  public int id(String symbol) {
    Object2IntOpenHashMap<String> index = idsBySymbol;
    if (index == null) {
      index = new Object2IntOpenHashMap<>(size);
      for (int id : idsAsAdded()) {
        index.putIfAbsent(require(id), id);
      }
      idsBySymbol = index;
    }
    return index.getOrDefault(symbol, ABSENT);
  }

  /** The symbol of {@code id}, or null if it has none. */
  public @Nullable String symbol(int id) {
    int entry = id >= 0 && id < inOrder ? id : otherEntries.getOrDefault(id, ABSENT);
    return entry == ABSENT
        ? null
        : new String(
            text, starts[entry], starts[entry + 1] - starts[entry], StandardCharsets.UTF_8);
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
    String other = symbol((int) id);
    if (other == null) {
      byte[] bytes = symbol.getBytes(StandardCharsets.UTF_8);
      append(bytes, 0, bytes.length, (int) id);
    } else if (!other.equals(symbol)) {
      throw new IllegalArgumentException(
          "the id " + id + " is given to both '" + other + "' and '" + symbol + "'");
    }
  }

  /** Takes the usual line: an ASCII symbol, one space or tab, and an id above all so far. */
  private boolean addPlain(byte[] line, int start, int end) {
    int gap = start;
    while (gap < end && line[gap] > ' ') {
      gap++;
    }
    int digits = end - gap - 1;
    if (gap == start || digits < 1 || digits > 9 || (line[gap] != ' ' && line[gap] != '\t')) {
      return false;
    }
    int id = 0;
    for (int at = gap + 1; at < end; at++) {
      if (line[at] < '0' || line[at] > '9') {
        return false;
      }
      id = 10 * id + line[at] - '0';
    }
    if (id < limit) {
      return false;
    }
    append(line, start, gap - start, id);
    return true;
  }

  private void addFields(List<String> fields) {
    if (fields.isEmpty()) {
      return;
    }
    if (fields.size() != 2) {
      throw new IllegalArgumentException(
          "expected a symbol and its id, but found " + fields.size() + " field(s)");
    }
    try {
      add(fields.get(0), Long.parseLong(fields.get(1)));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("the id '" + fields.get(1) + "' is not a whole number", e);
    }
  }

  private void append(byte[] bytes, int from, int length, int id) {
    int end = starts[size] + length;
    if (end < 0) {
      throw new IllegalArgumentException("the symbols are past the limit of 2 GiB");
    }
    text = ByteArrays.grow(text, end);
    starts = IntArrays.grow(starts, size + 2);
    System.arraycopy(bytes, from, text, starts[size], length);
    if (id == size && inOrder == size) {
      inOrder++;
    } else {
      otherEntries.put(id, size);
    }
    starts[++size] = end;
    limit = Math.max(limit, id + 1);
  }
}
