package org.querent.cli.internal.lattice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.cli.Option;
import org.jspecify.annotations.Nullable;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.decoder.internal.lattice.format.WordList;
import org.querent.decoder.internal.results.TranscriptFile;
import org.querent.decoder.internal.results.WordErrors;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;

/** The reference transcripts of a run, and the account of which ids were scored. */
final class References {
  private static final int NAMED_IDS = 5;

  private final String name;
  private final boolean ignoreCase;
  private final Map<String, List<String>> transcripts;
  private final Set<String> scored = new HashSet<>();
  private final List<String> extra = new ArrayList<>();
  private final List<String> repeated = new ArrayList<>();

  static Option ignoreCaseOption() {
    return Command.flag("ignore-case", "compare words without their letter case");
  }

  References(String file, Arguments arguments) {
    name = Inputs.name(Arguments.toPath(file));
    ignoreCase = arguments.has("ignore-case");
    transcripts = TranscriptFile.read(file);
    if (transcripts.values().stream().allMatch(List::isEmpty)) {
      throw new QuerentException(
          name, "the reference has no words; each line is an id, then words");
    }
  }

  Set<String> ids() {
    return transcripts.keySet();
  }

  /** The words of an id in the form for comparing, or null. Any thread may ask. */
  @Nullable List<String> words(String id) {
    List<String> words = transcripts.get(id);
    return words == null ? null : comparable(words);
  }

  List<String> comparable(List<String> words) {
    return words.stream().map(this::comparable).toList();
  }

  String comparable(String word) {
    return TranscriptFile.comparable(word, ignoreCase);
  }

  List<String> comparable(int[] ids, WordList list) {
    return comparable(Arrays.stream(ids).mapToObj(list::name).toList());
  }

  /** Records a hypothesis, and says whether it counts: it has a reference, and is the first. */
  boolean take(String id) {
    if (!transcripts.containsKey(id)) {
      extra.add(id);
      return false;
    }
    boolean first = scored.add(id);
    if (!first) {
      repeated.add(id);
    }
    return first;
  }

  /** The ids of the reference that no hypothesis had. */
  List<String> missing() {
    return ids().stream().filter(id -> !scored.contains(id)).toList();
  }

  /**
   * Reports the ids that only one side had.
   *
   * @param treatment what becomes of a missing one
   */
  void report(Console console, String treatment) {
    if (scored.isEmpty()) {
      throw new QuerentException(
          name,
          extra.isEmpty()
              ? "there is no hypothesis to score against it"
              : "it has none of the ids that were to be scored, such as '" + extra.get(0) + "'");
    }
    warn(console, missing(), "of " + name + " had no hypothesis, and " + treatment);
    warn(console, extra, "had no reference, and are not scored");
    warn(console, repeated, "came again, and only the first is scored");
  }

  /** Names the usual cause of a rate near 100%. */
  void explain(WordErrors errors, Console console, boolean numbersOnly) {
    if (errors.rate() > 90 && (numbersOnly || !ignoreCase)) {
      console.warn(
          "almost no word matches; "
              + (numbersOnly
                  ? "the hypotheses are word ids; is --words missing?"
                  : "if letter case differs, use --ignore-case"));
    }
  }

  private static void warn(Console console, Collection<String> ids, String what) {
    if (!ids.isEmpty()) {
      String some = String.join(", ", ids.stream().limit(NAMED_IDS).toList());
      console.warn(
          ids.size() + " id(s) " + what + ": " + some + (ids.size() > NAMED_IDS ? ", ..." : ""));
    }
  }
}
