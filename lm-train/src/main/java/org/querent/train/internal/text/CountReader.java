package org.querent.train.internal.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.IoErrors;
import org.querent.lm.internal.SpecialWords;

/**
 * Reads count files: lines of an n-gram's words and then its count, in any order and of any mix of
 * lengths. Web 1T, SRILM and {@code lm count} write them.
 */
public final class CountReader extends Parser {
  /** Receives one line. An n-gram may come several times, and then its counts add up. */
  @FunctionalInterface
  public interface Visitor {
    /** Takes the n-gram {@code words[0, length)} and a count above 0; the array is scratch. */
    void visit(int[] words, int length, long count);
  }

  /** Beside these, a Web 1T folder holds indexes, a total, and the words again by count. */
  private static final Pattern WEB_1T_FILE =
      Pattern.compile("(?:vocab|(\\d{1,2})gm-\\d+)(?:\\.(?:gz|bz2|xz))?");

  private static final int MAX_DIGITS = 18;

  /** No sum of counts can overflow below this. */
  private static final long MAX_TOTAL = 1L << 62;

  private static final int QUOTED_CHARACTERS = 40;
  private static final int NO_FIELD = -1;

  private final Visitor visitor;
  private final Progress progress;
  private final int start;
  private final int end;
  private final int[] ngram;
  private long length;

  /** A field is known to be a word only once another follows; a line may span two chunks. */
  private String last = "";

  private long total;
  private boolean warnedOfMark;

  private CountReader(
      int order, ToIntFunction<String> vocabulary, Visitor visitor, Progress progress) {
    super(vocabulary);
    this.visitor = visitor;
    this.progress = progress;
    start = id(SpecialWords.START);
    end = id(SpecialWords.END);
    ngram = new int[order];
  }

  /** The inputs, with each Web 1T folder replaced by its files up to this order. */
  public static List<Path> files(List<Path> inputs, int order) {
    List<Path> files = new ArrayList<>();
    for (Path input : inputs) {
      files.addAll(Files.isDirectory(input) ? web1tFiles(input, order) : List.of(input));
    }
    return files;
  }

  /**
   * Visits the n-grams of up to {@code order} words.
   *
   * @param vocabulary gives each word's id, or -1; it must know the two marks of a sentence
   */
  public static void read(
      List<Path> files,
      int order,
      int threads,
      ToIntFunction<String> vocabulary,
      Visitor visitor,
      Progress progress) {
    CountReader reader = new CountReader(order, vocabulary, visitor, progress);
    Chunks.read(files, threads, progress, reader::accept);
  }

  /** The value of a field of digits, or -1. */
  static long toCount(String field) {
    long count = 0;
    for (int i = 0; i < field.length(); i++) {
      int digit = field.charAt(i) - '0';
      if (digit < 0 || digit > 9 || i == MAX_DIGITS) {
        return -1;
      }
      count = 10 * count + digit;
    }
    return count;
  }

  @Override
  void parse(Chunk chunk) {
    int lastField = NO_FIELD;
    for (int i = 0; i < chunk.tokenCount; i++) {
      int field = chunk.tokens[i];
      if (field == Chunk.LINE_END) {
        if (!last.isEmpty()) {
          endLine();
        }
        last = "";
        length = 0;
        line++;
      } else if (!word(chunk, field).isEmpty()) {
        if (!last.isEmpty() && length++ < ngram.length) {
          ngram[(int) length - 1] = lastField == NO_FIELD ? id(last) : id(chunk, lastField);
        }
        last = word(chunk, field);
        lastField = field;
      }
    }
  }

  private void endLine() {
    long count = toCount(last);
    if (count < 0) {
      String quoted = last.substring(0, Math.min(last.length(), QUOTED_CHARACTERS));
      throw error("'" + quoted + "' is no count; a line holds words and then a whole number");
    }
    if (length == 0) {
      throw error("there are no words before the count");
    }
    if (length > ngram.length || count == 0) {
      return;
    }
    total += count;
    if (total > MAX_TOTAL) {
      throw error("the counts add up to more than the limit of 2^62");
    }
    if (!spansSentences()) {
      visitor.visit(ngram, (int) length, count);
    } else if (!warnedOfMark) {
      warnedOfMark = true;
      progress.warn(place() + ": n-grams with <s> or </s> inside are left out, here and later");
    }
  }

  private boolean spansSentences() {
    for (int i = 1; i < length; i++) {
      if (ngram[i] == start || ngram[i - 1] == end) {
        return true;
      }
    }
    return false;
  }

  private static List<Path> web1tFiles(Path folder, int order) {
    try (Stream<Path> tree = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> files = tree.filter(file -> isWeb1tFile(file, order)).sorted().toList();
      if (files.isEmpty()) {
        throw new QuerentException(
            folder, "the folder has no Web 1T files, such as 1gms/vocab.gz and 2gms/2gm-0000.gz");
      }
      return files;
    } catch (IOException e) {
      throw IoErrors.of(folder, e);
    } catch (UncheckedIOException e) {
      throw IoErrors.of(folder, Objects.requireNonNull(e.getCause()));
    }
  }

  private static boolean isWeb1tFile(Path file, int order) {
    Matcher name = WEB_1T_FILE.matcher(String.valueOf(file.getFileName()));
    return name.matches()
        && (name.group(1) == null || Integer.parseInt(name.group(1)) <= order)
        && !Files.isDirectory(file);
  }
}
