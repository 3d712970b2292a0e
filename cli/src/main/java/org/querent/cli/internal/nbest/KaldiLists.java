package org.querent.cli.internal.nbest;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.LineReader;
import org.querent.wfst.SymbolTable;

/**
 * Reads what Kaldi's nbest-to-linear writes: lines of {@code id-N word word ...} in any order, with
 * the costs in tables of their own.
 */
final class KaldiLists {
  private static final Pattern KEY = Pattern.compile("(.+)-[0-9]+");
  private static final Pattern WORD_ID = Pattern.compile("[0-9]{1,9}");

  /** The costs in a file of {@code id-N cost} lines. */
  private record Table(String name, Map<String, Double> costs) {}

  private final @Nullable Table graph;
  private final @Nullable Table acoustic;
  private final @Nullable Path wordsFile;

  /** Each file may be null. With {@code words}, lists of nothing but numbers are word ids. */
  KaldiLists(@Nullable Path graphCosts, @Nullable Path acousticCosts, @Nullable Path words) {
    graph = graphCosts == null ? null : table(graphCosts);
    acoustic = acousticCosts == null ? null : table(acousticCosts);
    wordsFile = words;
  }

  boolean hasCosts() {
    return graph != null || acoustic != null;
  }

  /** The lists from the reader's current line on. */
  List<NbestList> read(LineReader in) {
    Map<String, NbestList> lists = new LinkedHashMap<>();
    Set<String> keys = new HashSet<>();
    SymbolTable symbols = null;
    boolean sawWords = false;
    for (List<String> row = LineReader.fields(in.line()); row != null; row = in.readFields()) {
      String key = row.get(0);
      Matcher parts = KEY.matcher(key);
      if (!parts.matches()) {
        throw in.error(
            "an n-best list has lines of 'id-N words', 'id ||| words ||| score' or JSON");
      }
      if (!keys.add(key)) {
        throw in.error("'" + key + "' is there twice");
      }
      List<String> words = row.subList(1, row.size());
      if (!sawWords && !words.isEmpty()) {
        sawWords = true;
        boolean numbers = words.stream().allMatch(WORD_ID.asMatchPredicate());
        symbols = numbers && wordsFile != null ? SymbolTable.read(wordsFile) : null;
      }
      double graphCost = graph == null ? 0 : cost(graph, key, in);
      double acousticCost = acoustic == null ? Double.NaN : cost(acoustic, key, in);
      double total = graphCost + (acoustic == null ? 0 : Scales.DEFAULT.acoustic() * acousticCost);
      List<String> spelled = symbols == null ? words : spell(words, symbols, in);
      lists
          .computeIfAbsent(parts.group(1), id -> new NbestList(in.name(), id, new ArrayList<>()))
          .entries()
          .add(NbestList.entry(NbestList.untimed(spelled), total, graphCost, acousticCost));
    }
    return List.copyOf(lists.values());
  }

  private List<String> spell(List<String> ids, SymbolTable symbols, LineReader in) {
    List<String> words = new ArrayList<>();
    for (String id : ids) {
      String word = WORD_ID.matcher(id).matches() ? symbols.symbol(Integer.parseInt(id)) : null;
      if (word == null) {
        throw in.error("'" + id + "' is no word id of " + wordsFile);
      }
      words.add(word);
    }
    return words;
  }

  private static double cost(Table table, String key, LineReader in) {
    Double cost = table.costs().get(key);
    if (cost == null) {
      throw in.error(table.name() + " has no cost for '" + key + "'");
    }
    return cost;
  }

  private static Table table(Path file) {
    Map<String, Double> costs = new HashMap<>();
    try (LineReader in = LineReader.open(file)) {
      for (List<String> row = in.readFields(); row != null; row = in.readFields()) {
        if (row.size() != 2) {
          throw in.error("a table of costs has lines of 'id-N cost', as text");
        }
        if (costs.put(row.get(0), NbestList.number(row.get(1), "the cost", in)) != null) {
          throw in.error("'" + row.get(0) + "' is there twice");
        }
      }
    }
    return new Table(Inputs.name(file), costs);
  }
}
