package org.querent.cli.internal.lattice;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.UsageException;
import org.querent.cli.internal.output.Decimals;
import org.querent.decoder.internal.results.TranscriptFile;
import org.querent.decoder.internal.results.WordErrors;

/** {@code wer}. */
public final class WerCommand implements Command {
  private static final int LINE_WIDTH = 100;

  @Override
  public Help help() {
    return new Help(
        "wer",
        "REF HYP",
        "count the word errors of transcripts against a reference",
        "querent decode audio/ | querent wer --details audio/text -");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Command.flag("details", "show each utterance that has errors, aligned"))
        .addOption(Command.flag("present", "score only the ids that HYP has"))
        .addOption(References.ignoreCaseOption());
  }

  @Override
  public void run(Arguments arguments, Console console) {
    List<String> files = arguments.operands(2, 2);
    if (files.get(0).equals("-") && files.get(1).equals("-")) {
      throw new UsageException("only one of REF and HYP can be standard input");
    }
    References references = new References(files.get(0), arguments);
    Map<String, List<String>> hypotheses = TranscriptFile.read(files.get(1));
    hypotheses.keySet().forEach(references::take);
    boolean presentOnly = arguments.has("present");
    references.report(console, presentOnly ? "are not scored" : "their words count as deleted");
    WordErrors total = WordErrors.NONE;
    List<String> details = new ArrayList<>();
    for (String id : references.ids()) {
      if (presentOnly && !hypotheses.containsKey(id)) {
        continue;
      }
      List<String> reference = Objects.requireNonNull(references.words(id));
      List<String> hypothesis = references.comparable(hypotheses.getOrDefault(id, List.of()));
      WordErrors errors = WordErrors.of(reference, hypothesis);
      total = total.plus(errors);
      if (arguments.has("details") && errors.errors() > 0) {
        details.add("\n" + id + " " + errors.counts());
        addRows(WordErrors.align(reference, hypothesis), details);
      }
    }
    int missing = references.missing().size();
    console.println(total.summary() + (missing > 0 ? " [PARTIAL]" : ""));
    String rate = Decimals.fixed(100.0 * total.wrongSentences() / total.sentences(), 2);
    console.println(
        "%SER " + rate + " [ " + total.wrongSentences() + " / " + total.sentences() + " ]");
    console.println(
        "Scored " + total.sentences() + " sentences, " + missing + " not present in hyp.");
    details.forEach(console::println);
    if (missing == 0) {
      references.explain(total, console, areNumbers(hypotheses));
    }
  }

  /** Lattice commands print word ids when they are given no word list. */
  private static boolean areNumbers(Map<String, List<String>> hypotheses) {
    List<String> words = hypotheses.values().stream().flatMap(List::stream).limit(100).toList();
    return !words.isEmpty() && words.stream().allMatch(word -> word.matches("[0-9]+"));
  }

  /** Three rows, wrapped together: the reference, the hypothesis and the kind of each error. */
  private static void addRows(List<WordErrors.Pair> pairs, List<String> lines) {
    for (int next = 0; next < pairs.size(); ) {
      StringBuilder reference = new StringBuilder("  ref ");
      StringBuilder hypothesis = new StringBuilder("  hyp ");
      StringBuilder marks = new StringBuilder("      ");
      for (; next < pairs.size() && marks.length() < LINE_WIDTH - 12; next++) {
        WordErrors.Pair pair = pairs.get(next);
        int width = Math.max(width(pair.reference()), width(pair.hypothesis()));
        String mark = pair.reference() == null ? "I" : pair.hypothesis() == null ? "D" : "S";
        append(reference, pair.reference(), width);
        append(hypothesis, pair.hypothesis(), width);
        append(marks, pair.isError() ? mark : "", width);
      }
      for (StringBuilder row : List.of(reference, hypothesis, marks)) {
        lines.add(row.toString().stripTrailing());
      }
    }
  }

  private static void append(StringBuilder row, @Nullable String word, int width) {
    row.append(word == null ? "*".repeat(width) : word + " ".repeat(width - width(word)))
        .append(' ');
  }

  /** In the columns of a terminal, where an ideograph takes two. */
  private static int width(@Nullable String word) {
    return word == null ? 0 : word.codePoints().map(c -> Character.isIdeographic(c) ? 2 : 1).sum();
  }
}
