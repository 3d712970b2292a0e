package org.querent.decoder.internal.grammar;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.internal.compile.WordForms;
import org.querent.decoder.internal.compile.WordNetwork;
import org.querent.decoder.internal.grammar.Expansion.Alternatives;
import org.querent.decoder.internal.grammar.Expansion.Reference;
import org.querent.decoder.internal.grammar.Expansion.Text;
import org.querent.decoder.internal.words.NetworkWords;
import org.querent.decoder.internal.words.Pronouncer;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.LineReader;
import org.querent.wfst.Fst;
import org.querent.wfst.Semiring;
import org.querent.wfst.ops.Determinize;
import org.querent.wfst.ops.Minimize;

/** A grammar: JSGF, in which any public rule may be said, or a list with a phrase on each line. */
public final class GrammarFile {
  private static final Pattern JSGF =
      Pattern.compile("(?mi)^[ \\t]*+(#JSGF|(public[ \\t]*+)?<[^>\\n]{1,200}+>\\s*+=)");

  /** Signs that a phrase would lose in silence, and that mean something in other grammars. */
  private static final Pattern OPERATOR = Pattern.compile("[|<>\\[\\]{}=*]");

  private GrammarFile() {}

  /** The sentences of a file, and how their words are said. */
  public static WordNetwork read(Path file, Pronouncer pronouncer, Progress progress) {
    String source = Inputs.name(file);
    String text = text(file);
    boolean isJsgf = JSGF.matcher(text).find();
    Jsgf grammar = new Jsgf(isJsgf ? text : "", source);
    RuleBook book = new RuleBook(grammar, file);
    List<String> texts = isJsgf ? book.texts() : phrases(text, source);
    List<Expansion> choices =
        isJsgf
            ? grammar.publicRules.stream().<Expansion>map(name -> new Reference(name, 0)).toList()
            : texts.stream().<Expansion>map(Text::new).toList();
    if (choices.isEmpty()) {
      throw new QuerentException(source, isJsgf ? "no rule is public" : "it has no phrase");
    }
    Expansion start = new Alternatives(choices, Collections.nCopies(choices.size(), 1.0));
    NetworkWords words = new NetworkWords(texts, pronouncer);
    Function<Boolean, @Nullable Fst> build =
        weighted -> deterministic(Unfolding.of(start, grammar, book, words::labels, weighted));
    Fst fst = build.apply(true);
    if (fst == null) {
      fst = build.apply(false);
      if (fst == null) {
        throw new QuerentException(source, "the grammar is too ambiguous to be made deterministic");
      }
      progress.warn(
          source
              + ": loops that read the same words differ in weight, so all weights are left out");
    }
    if (fst.arcCount() == 0) {
      throw new QuerentException(source, "the grammar lets no word be said");
    }
    return words.network(Minimize.minimizeEncoded(fst), source, progress);
  }

  /** A whole file, with an end to every line. */
  static String text(Path file) {
    StringBuilder text = new StringBuilder();
    try (LineReader lines = LineReader.open(file)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        text.append(WordForms.clean(line)).append('\n');
        if (text.length() > LineReader.MAX_LINE_BYTES) {
          throw lines.error("the grammar is longer than the limit of 64 MiB");
        }
      }
    }
    return text.toString();
  }

  private static List<String> phrases(String text, String source) {
    List<String> lines = text.lines().map(String::strip).toList();
    for (int i = 0; i < lines.size(); i++) {
      if (isPhrase(lines.get(i)) && OPERATOR.matcher(lines.get(i)).find()) {
        throw new QuerentException(
            source,
            "line " + (i + 1),
            "a phrase list has plain words; for choices and rules, write JSGF");
      }
    }
    return lines.stream().filter(GrammarFile::isPhrase).toList();
  }

  private static boolean isPhrase(String line) {
    return !line.startsWith("#") && line.codePoints().anyMatch(Character::isLetterOrDigit);
  }

  private static @Nullable Fst deterministic(Fst fst) {
    try {
      return Determinize.determinize(fst, Semiring.TROPICAL, 100_000 + 4 * fst.arcCount());
    } catch (IllegalArgumentException tooLarge) {
      return null;
    }
  }
}
