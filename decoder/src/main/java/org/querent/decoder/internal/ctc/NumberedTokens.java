package org.querent.decoder.internal.ctc;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.querent.io.QuerentException;

/** Collects tokens that come with their ids, in any order. */
final class NumberedTokens {
  private final TreeMap<Long, String> names = new TreeMap<>();

  void add(String name, long id, String source) {
    if (id < 0) {
      throw new QuerentException(source, "the token '" + name + "' has the id " + id);
    }
    String other = names.put(id, name);
    if (other != null && !other.equals(name)) {
      throw new QuerentException(
          source, "the id " + id + " is given to both '" + other + "' and '" + name + "'");
    }
  }

  /** A list that counts from 1 leaves the first column to the blank. */
  List<String> inOrder(String source) {
    if (!names.isEmpty()) {
      names.putIfAbsent(0L, "<blank>");
    }
    List<String> list = new ArrayList<>(names.size());
    for (Map.Entry<Long, String> entry : names.entrySet()) {
      if (entry.getKey() != list.size()) {
        throw new QuerentException(source, "no token has the id " + list.size());
      }
      list.add(entry.getValue());
    }
    return list;
  }
}
