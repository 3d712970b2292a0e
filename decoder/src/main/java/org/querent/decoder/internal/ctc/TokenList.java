package org.querent.decoder.internal.ctc;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.querent.io.Progress;
import org.querent.io.QuerentException;

/**
 * The tokens of a CTC model, by column of its scores. A token is the blank, the word separator, a
 * <em>mark</em> such as {@code <unk>} that stands for no text, or a piece of text. A piece is
 * <em>initial</em> if it always begins a word, as those of SentencePiece with U+2581 do.
 */
public final class TokenList {
  /** The separator of a list that has none. */
  public static final int NONE = -1;

  private static final String WORD_START = "\u2581";
  private static final String CONTINUATION = "##";
  private static final Pattern MARK = Pattern.compile("<.+>|\\[.+]|");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

  /** In lower case, the surest first. */
  private static final List<String> BLANKS =
      List.of(
          "<blank>",
          "<blk>",
          "<ctc_blank>",
          "[blank]",
          "<b>",
          "",
          "<pad>",
          "[pad]",
          "<eps>",
          "<epsilon>");

  /** These are blanks only at an end of the list, as in torchaudio and flashlight. */
  private static final List<String> BLANK_SIGNS = List.of("_", "#", "\u03b5", "\u03f5");

  private static final List<String> SEPARATORS = List.of(" ", "<space>", "[space]", "|");

  /** A tokenizer may add the start and end of a sentence, and then pad to a multiple of 8. */
  private static final int MOST_UNLISTED = 9;

  private final List<String> names;
  private final int blank;
  private final int separator;
  private final String[] texts;
  private final boolean[] initial;
  private final boolean wordsAbut;

  TokenList(List<String> names, int blank, int separator) {
    this.names = List.copyOf(names);
    this.blank = blank;
    this.separator = separator;
    texts = new String[names.size()];
    initial = new boolean[names.size()];
    boolean marksContinuation =
        names.stream().filter(name -> isLonger(name, CONTINUATION)).count() > names.size() / 20
            && names.stream().noneMatch(name -> isLonger(name, WORD_START));
    boolean anyInitial = false;
    for (int token = 0; token < texts.length; token++) {
      String name = names.get(token);
      String prefix = marksContinuation ? CONTINUATION : WORD_START;
      if (token == blank || token == separator || looksLikeMark(name)) {
        texts[token] = "";
      } else {
        texts[token] = isLonger(name, prefix) ? name.substring(prefix.length()) : name;
        initial[token] = isLonger(name, prefix) != marksContinuation;
        anyInitial |= initial[token];
      }
    }
    wordsAbut = separator == NONE && !anyInitial;
  }

  /**
   * Finds the blank and the separator. A list without a blank gets one at its end.
   *
   * @param blank null to find it; or its name, its index, {@code first} or {@code last}
   * @param separator null to find it; or its name, its index or {@code none}
   * @param source what to call the list in a message
   */
  public static TokenList of(
      List<String> listed,
      @Nullable String blank,
      @Nullable String separator,
      Object source,
      Progress progress) {
    List<String> names = new ArrayList<>(listed);
    int blankAt = placeBlank(names, blank, source);
    int separatorAt;
    if (separator == null) {
      boolean pieces = names.stream().anyMatch(name -> isLonger(name, WORD_START));
      separatorAt = pieces ? NONE : firstOf(SEPARATORS, names);
      separatorAt = separatorAt == NONE ? names.indexOf(WORD_START) : separatorAt;
    } else {
      separatorAt = separator.equals("none") ? NONE : find(names, separator, "separator", source);
    }
    if (separatorAt == blankAt) {
      throw new QuerentException(
          source, "token " + blankAt + ", '" + names.get(blankAt) + "', is blank and separator");
    }
    TokenList tokens = new TokenList(names, blankAt, separatorAt);
    if (tokens.pieces().findAny().isEmpty()) {
      throw new QuerentException(source, "no token stands for text");
    }
    if (separator == null && tokens.wordsAbut && tokens.letterCase() != LetterCase.MIXED) {
      progress.warn(
          source
              + ": no token separates words; name one with --separator, or say --separator none");
    }
    return tokens;
  }

  private static int placeBlank(List<String> names, @Nullable String wanted, Object source) {
    int found = findBlank(names);
    int at;
    if (wanted == null) {
      at = found == NONE ? names.size() : found;
    } else if (wanted.equals("last") || wanted.equals(Integer.toString(names.size()))) {
      at = wanted.equals("last") && found == names.size() - 1 ? found : names.size();
    } else {
      at = wanted.equals("first") ? 0 : find(names, wanted, "blank", source);
      boolean isText = !looksLikeMark(names.get(at)) && isWordOrSpace(names.get(at));
      if (at == 0 && found == NONE && (isText || wanted.equals("first"))) {
        names.add(0, BLANKS.get(0));
      } else if (isText) {
        String hint = found == NONE ? "" : "; it seems to be " + found + ", " + names.get(found);
        throw new QuerentException(
            source, "token " + at + " is '" + names.get(at) + "', and cannot be the blank" + hint);
      }
    }
    if (at == names.size()) {
      names.add(BLANKS.get(0));
    }
    return at;
  }

  private static int findBlank(List<String> names) {
    int found = firstOf(BLANKS, names);
    if (found != NONE) {
      return found;
    }
    int last = names.size() - 1;
    if (BLANK_SIGNS.contains(names.get(0)) || (names.get(0).equals("-") && names.contains("|"))) {
      return 0;
    }
    return BLANK_SIGNS.contains(names.get(last)) ? last : NONE;
  }

  private static int firstOf(List<String> usual, List<String> names) {
    List<String> folded = names.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    return usual.stream().mapToInt(folded::indexOf).filter(at -> at >= 0).findFirst().orElse(NONE);
  }

  /** A number is an index, even where digits are tokens. */
  private static int find(List<String> names, String wanted, String role, Object source) {
    int at = NUMBER.matcher(wanted).matches() ? Integer.parseInt(wanted) : names.indexOf(wanted);
    if (at < 0 || at >= names.size()) {
      throw new QuerentException(
          source, "the " + role + " '" + wanted + "' is not among its " + names.size() + " tokens");
    }
    return at;
  }

  private static boolean isWordOrSpace(String name) {
    return SEPARATORS.contains(name)
        || name.equals(WORD_START)
        || (!BLANK_SIGNS.contains(name) && name.codePoints().anyMatch(Character::isLetterOrDigit));
  }

  private static boolean isLonger(String name, String prefix) {
    return name.length() > prefix.length() && name.startsWith(prefix);
  }

  static boolean looksLikeMark(String name) {
    return (name.isEmpty() || "<[".indexOf(name.charAt(0)) >= 0) && MARK.matcher(name).matches();
  }

  /** The list for a network that states its number of columns, which may differ by some marks. */
  public TokenList resized(int columns, Object source) {
    boolean losesText = pieces().anyMatch(token -> token >= columns) || separator >= columns;
    if (losesText || columns > size() + MOST_UNLISTED) {
      throw new QuerentException(
          source, "it has " + size() + " tokens with the blank, and config.json says " + columns);
    }
    List<String> fitted = new ArrayList<>(names.subList(0, Math.min(columns, size())));
    while (fitted.size() < columns) {
      fitted.add("<unlisted>");
    }
    int[] marks = marks();
    if (blank >= columns && (marks.length == 0 || marks[0] >= columns)) {
      throw new QuerentException(source, "none of the network's " + columns + " tokens is a blank");
    }
    return new TokenList(fitted, blank < columns ? blank : marks[0], separator);
  }

  /** The number of columns. */
  public int size() {
    return names.size();
  }

  public List<String> names() {
    return names;
  }

  public int blank() {
    return blank;
  }

  /** The token between words, or {@link #NONE}. */
  public int separator() {
    return separator;
  }

  /** The tokens that stand for text. */
  public IntStream pieces() {
    return IntStream.range(0, size()).filter(token -> !texts[token].isEmpty());
  }

  public int[] marks() {
    return IntStream.range(0, size())
        .filter(token -> texts[token].isEmpty() && token != blank && token != separator)
        .toArray();
  }

  /** What a piece stands for, without its sign for the start of a word; empty for other tokens. */
  public String text(int token) {
    return texts[token];
  }

  public boolean isInitial(int token) {
    return initial[token];
  }

  /** Whether a word that begins with this token may follow another with no separator. */
  public boolean beginsWithoutSeparator(int token) {
    return initial[token] || wordsAbut;
  }

  LetterCase letterCase() {
    return LetterCase.of(List.of(texts));
  }
}
