package org.querent.decoder.internal.lattice.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticeException;
import org.querent.io.QuerentException;
import org.querent.lm.Vocabulary;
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
  private boolean closed;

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
      throw lacking(id);
    }
    return name;
  }

  /** Without a table, takes the words of the LM inside the lattices, and then no others. */
  public synchronized void offer(Vocabulary vocabulary) {
    for (int word = 0; table == null && word < vocabulary.size(); word++) {
      intern(vocabulary.word(word));
    }
    closed = true;
  }

  /** The id of a name that a lattice holds. */
  synchronized int intern(String name) {
    if (table != null) {
      int id = table.id(name);
      if (id == SymbolTable.ABSENT) {
        throw new LatticeException(
            "the lattice has the word '" + name + "', which " + source + " lacks");
      }
      return id;
    }
    if (numbered) {
      throw new LatticeException("lattices of Kaldi and HTK together need --words");
    }
    if (closed && !ids.containsKey(name)) {
      throw new LatticeException(
          "the small LM lacks the word '"
              + name
              + "'; for fillers or another letter case, give --words");
    }
    Integer id = ids.putIfAbsent(name, names.size() + 1);
    if (id == null) {
      names.add(name);
    }
    return id == null ? names.size() : id;
  }

  /** Says that ids are about to be read or written as numbers. */
  synchronized void useNumbers() {
    if (table == null && !names.isEmpty()) {
      throw new QuerentException("Kaldi's lattices", "they hold word ids, so --words is needed");
    }
    numbered = true;
  }

  /** Whether any lattice was one of Kaldi's. */
  public synchronized boolean hasReadNumbers() {
    return numbered;
  }

  /** Throws unless each word of the lattice has a name. */
  void check(Lattice lattice) {
    for (int arc = 0; table != null && arc < lattice.arcCount(); arc++) {
      if (lattice.word(arc) != 0 && table.symbol(lattice.word(arc)) == null) {
        throw lacking(lattice.word(arc));
      }
    }
  }

  private LatticeException lacking(int id) {
    return new LatticeException(
        "the lattice has word " + id + ", which " + source + " lacks; they do not fit");
  }

  /** Whether ids have been met that nothing gives a name. */
  public synchronized boolean hasOnlyNumbers() {
    return numbered && table == null;
  }
}
