package org.querent.decoder.internal.compile;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;

/**
 * A pronouncing dictionary: on each line a word and its phones. It may be CMUdict, with {@code
 * word(2)}, stress marks and comments, or Kaldi's {@code lexicon.txt} or {@code lexiconp.txt}.
 */
public final class Lexicon {
  /** One way to say a word, in base phones, and the cost of choosing it. */
  public record Pronunciation(String word, int[] phones, float cost) {}

  private static final Pattern VARIANT = Pattern.compile("(?<=.)\\(\\d+\\)$");
  private static final Pattern STRESS_AND_POSITION = Pattern.compile("[012]?(_[BEIS])?$");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final int UNKNOWN = -1;

  private final String name;
  private final List<String> modelPhones;
  private final Map<String, Integer> phoneIds = new HashMap<>();

  /** By the folded word. */
  private final Map<String, List<Pronunciation>> entries = new LinkedHashMap<>();

  /** Whether a word may stand alone, which gives it an entry without phones. */
  private final boolean isWordList;

  private Lexicon(String name, List<String> modelPhones, boolean isWordList) {
    this.name = name;
    this.modelPhones = modelPhones;
    this.isWordList = isWordList;
  }

  /** Reads a file whose phones must be among {@code modelPhones}. */
  public static Lexicon read(Path path, List<String> modelPhones, Progress progress) {
    return read(path, modelPhones, false, progress);
  }

  /** As {@link #read}, but a line may have a word alone, and the file may be empty. */
  public static Lexicon readWords(Path path, List<String> modelPhones, Progress progress) {
    return read(path, modelPhones, true, progress);
  }

  /** Reads only the lines of some words, from a sound file in lower case. */
  public static Lexicon select(Path path, List<String> modelPhones, Collection<String> words) {
    Set<String> wanted = words.stream().map(WordForms::folded).collect(Collectors.toSet());
    try (LineReader lines = LineReader.open(path)) {
      Lexicon lexicon = new Lexicon(lines.name(), modelPhones, false);
      while (lines.advance()) {
        byte[] bytes = lines.bytes();
        int end = lines.start();
        while (end < lines.end() && bytes[end] != ' ' && bytes[end] != '(') {
          end++;
        }
        int length = end - lines.start();
        if (wanted.contains(new String(bytes, lines.start(), length, StandardCharsets.UTF_8))) {
          lexicon.addLine(LineReader.fields(lines.line()), lines);
        }
      }
      return lexicon;
    }
  }

  private static Lexicon read(
      Path path, List<String> modelPhones, boolean isWordList, Progress progress) {
    try (LineReader lines = LineReader.open(path)) {
      Lexicon lexicon = new Lexicon(lines.name(), modelPhones, isWordList);
      int skipped = 0;
      long firstSkipped = 0;
      while (lines.advance()) {
        int length = lines.end() - lines.start();
        String line = new String(lines.bytes(), lines.start(), length, StandardCharsets.UTF_8);
        // CMUdict 0.7b has one word in Latin-1, which must not cost the user all the others.
        if (isWordList) {
          lexicon.addLine(LineReader.fields(WordForms.clean(lines.line())), lines);
        } else if (line.indexOf('\ufffd') < 0) {
          lexicon.addLine(LineReader.fields(line), lines);
        } else if (skipped++ == 0) {
          firstSkipped = lines.lineNumber();
        }
      }
      if (lexicon.entries.isEmpty() && !isWordList) {
        throw new QuerentException(lines.name(), "the lexicon has no pronunciation in UTF-8 text");
      }
      if (skipped > 0) {
        progress.warn(
            lines.name()
                + ": left out "
                + skipped
                + " line(s) that are not UTF-8, first line "
                + firstSkipped
                + "; convert the file, for example with iconv");
      }
      return lexicon;
    }
  }

  String name() {
    return name;
  }

  /** The number of words, without regard to letter case. */
  int size() {
    return entries.size();
  }

  /** Each word once, as it is first written. */
  public List<String> words() {
    return entries.values().stream().map(all -> all.get(0).word()).toList();
  }

  /** Every line's pronunciation. */
  public List<Pronunciation> all() {
    return entries.values().stream().flatMap(List::stream).toList();
  }

  /** The distinct pronunciations of {@code word} as it is spelled, or else in any letter case. */
  public List<Pronunciation> pronunciations(String word) {
    List<Pronunciation> all = entries.getOrDefault(WordForms.folded(word), List.of());
    boolean exact =
        all.stream().anyMatch(entry -> entry.word().equals(word) && entry.phones().length > 0);
    List<Pronunciation> distinct = new ArrayList<>(all.size());
    for (Pronunciation entry : all) {
      if (entry.phones().length > 0 && (!exact || entry.word().equals(word))) {
        addOrCheapen(distinct, entry);
      }
    }
    return distinct;
  }

  /** Pronunciations that differ only in stress are the same to the model. */
  private static void addOrCheapen(List<Pronunciation> distinct, Pronunciation entry) {
    for (int i = 0; i < distinct.size(); i++) {
      if (Arrays.equals(distinct.get(i).phones(), entry.phones())) {
        if (entry.cost() < distinct.get(i).cost()) {
          distinct.set(i, entry);
        }
        return;
      }
    }
    distinct.add(entry);
  }

  private void addLine(List<String> fields, LineReader lines) {
    if (fields.isEmpty() || fields.get(0).startsWith(";;") || fields.get(0).startsWith("##")) {
      return;
    }
    String word = fields.get(0);
    int from = 1;
    while (from < fields.size() && isNumber(fields.get(from))) {
      from++;
    }
    int to = from;
    while (to < fields.size() && phone(fields.get(to)) != UNKNOWN) {
      to++;
    }
    boolean whole = to == fields.size() || fields.get(to).startsWith("#");
    if (!whole || to == from) {
      // CMUdict has words that begin with #, so only what follows tells a comment. Kaldi's entries
      // for noises name phones of its own, and the model brings its own fillers.
      if (word.startsWith("#") || WordForms.isMark(word)) {
        return;
      }
      if (!whole) {
        throw lines.error(
            "the model lacks the phone '" + fields.get(to) + "' of the word '" + word + "'");
      }
      if (!isWordList) {
        throw lines.error("the word '" + word + "' has no phones");
      }
    }
    int comma = Math.max(word.lastIndexOf(','), word.lastIndexOf(';'));
    if (comma > 0
        && phone(word.substring(comma + 1)) != UNKNOWN
        && phone(word.substring(comma, comma + 1)) == UNKNOWN) {
      throw lines.error("a space or a tab must follow the word, not the sign in '" + word + "'");
    }
    int[] phones = new int[to - from];
    for (int i = from; i < to; i++) {
      phones[i - from] = phone(fields.get(i));
    }
    float cost = from == 1 ? 0 : cost(fields.get(1), lines);
    String bare = word.endsWith(")") ? VARIANT.matcher(word).replaceFirst("") : word;
    entries
        .computeIfAbsent(WordForms.folded(bare), key -> new ArrayList<>(1))
        .add(new Pronunciation(bare, phones, cost));
  }

  private boolean isNumber(String field) {
    return phone(field) == UNKNOWN && NUMBER.matcher(field).matches();
  }

  private static float cost(String field, LineReader lines) {
    double probability = Double.parseDouble(field);
    if (!(probability > 0 && probability <= 1)) {
      throw lines.error("the probability " + field + " is not above 0 and at most 1");
    }
    return (float) Math.log(1 / probability);
  }

  private int phone(String spelling) {
    return phoneIds.computeIfAbsent(spelling, this::findPhone);
  }

  private int findPhone(String spelling) {
    String bare = STRESS_AND_POSITION.matcher(spelling).replaceFirst("");
    for (String form : List.of(spelling, bare, "+" + bare + "+")) {
      if (modelPhones.contains(form)) {
        return modelPhones.indexOf(form);
      }
      // Some phone sets tell phones apart by case, and then a guess would be a wrong one.
      List<String> alike = modelPhones.stream().filter(form::equalsIgnoreCase).toList();
      if (alike.size() == 1) {
        return modelPhones.indexOf(alike.get(0));
      }
    }
    return UNKNOWN;
  }
}
