package org.querent.decoder.internal.lattice.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticeException;
import org.querent.wfst.SymbolTable;

/**
 * The names of the words of lattices. Without a table, the ids of Kaldi's lattices are their own
 * names, and the names in HTK's lattices get ids as they come. Threads may share a list.
 */
public final class WordList {
  private final @Nullable SymbolTable table;
  private final String source;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> ids = new HashMap<>();
  private boolean numbered;

  private WordList(@Nullable SymbolTable table, String source) {
    this.table = table;
    this.source = source;
  }

  /** The words of a table; {@code source} is what to call it in a message. */
  public static WordList of(SymbolTable table, String source) {
    return new WordList(table, source);
  }

  public static WordList withoutTable() {
    return new WordList(null, "");
  }

  /** One more than the highest id that has a name so far. */
  public synchronized int limit() {
    return table != null ? table.limit() : names.size() + 1;
  }

  /** The name of an id above 0, or null if it has none. */
  public synchronized @Nullable String nameOrNull(int id) {
    if (table != null) {
      return table.symbol(id);
    }
    return id <= names.size() ? names.get(id - 1) : Integer.toString(id);
  }

  public String name(int id) {
    String name = nameOrNull(id);
    if (name == null) {
      throw new LatticeException(
          "the lattice has word " + id + ", which " + source + " lacks; they do not fit");
    }
    return name;
  }

  /** The id of a name, or -1. */
  public synchronized int find(String name) {
    if (table != null) {
      return table.id(name);
    }
    return numbered && name.matches("[0-9]{1,9}")
        ? Integer.parseInt(name)
        : ids.getOrDefault(name, -1);
  }

  /** The id of a name that a lattice holds. */
  public synchronized int intern(String name) {
    int id = numbered ? -1 : find(name);
    if (id >= 0) {
      return id;
    }
    if (table != null) {
      throw new LatticeException(
          "the lattice has the word '" + name + "', which " + source + " lacks");
    }
    if (numbered) {
      throw new LatticeException("lattices of Kaldi and HTK together need --words");
    }
    names.add(name);
    ids.put(name, names.size());
    return names.size();
  }

  /** Says that ids are about to be read or written as numbers. */
  synchronized void useNumbers() {
    if (table == null && !names.isEmpty()) {
      throw new LatticeException("Kaldi's lattices hold word ids, so --words is needed");
    }
    numbered = table == null;
  }

  /** Throws unless each word of the lattice has a name. */
  void check(Lattice lattice) {
    int highest = table == null ? 0 : lattice.highestWord();
    if (highest > 0) {
      name(highest);
    }
  }

  /** Whether ids have been met that nothing gives a name. */
  public synchronized boolean hasOnlyNumbers() {
    return numbered;
  }
}
