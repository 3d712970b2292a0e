package org.querent.train.internal.text;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ToIntFunction;
import org.querent.io.Progress;

/** Reads training text as {@link Sentences} defines it, on several threads. */
public final class TextReader extends Parser {
  /** Fewer lines may all end in a number by chance. */
  private static final int TELLING_LINES = 20;

  private final IntConsumer sink;
  private final Progress progress;
  private boolean inSentence;
  private boolean lineHasWords;
  private boolean warnedOfMark;
  private long linesWithWords;
  private boolean allEndInNumbers = true;
  private boolean lastIsNumber;

  private TextReader(ToIntFunction<String> vocabulary, IntConsumer sink, Progress progress) {
    super(vocabulary);
    this.sink = sink;
    this.progress = progress;
  }

  /**
   * Gives {@code sink} the id of each word, and {@link RankedWords#END} after each sentence.
   *
   * @param vocabulary must know the special words by the ids of {@link RankedWords}
   */
  public static void read(
      List<Path> files,
      int threads,
      ToIntFunction<String> vocabulary,
      IntConsumer sink,
      Progress progress) {
    TextReader reader = new TextReader(vocabulary, sink, progress);
    Chunks.read(files, threads, progress, reader::accept);
    if (reader.allEndInNumbers && reader.linesWithWords >= TELLING_LINES) {
      progress.warn("every line of the text ends in a number; if these are counts, add --counts");
    }
  }

  @Override
  void parse(Chunk chunk) {
    for (int i = 0; i < chunk.tokenCount; i++) {
      int field = chunk.tokens[i];
      if (field == Chunk.LINE_END) {
        endLine();
        continue;
      }
      int id = id(chunk, field);
      if (id > RankedWords.END || id == RankedWords.UNKNOWN) {
        if (!inSentence) {
          beginSentence();
        }
        if (allEndInNumbers) {
          lastIsNumber = CountReader.toCount(word(chunk, field)) >= 0;
        }
        sink.accept(id);
      } else if (id != BLANK) {
        endSentence();
      }
    }
  }

  private void endLine() {
    endSentence();
    if (lineHasWords) {
      linesWithWords++;
      allEndInNumbers &= lastIsNumber;
    }
    lineHasWords = false;
    line++;
  }

  private void beginSentence() {
    if (lineHasWords && !warnedOfMark) {
      warnedOfMark = true;
      progress.warn(place() + ": <s> or </s> within a line starts a new sentence, here and later");
    }
    inSentence = true;
    lineHasWords = true;
  }

  private void endSentence() {
    if (inSentence) {
      sink.accept(RankedWords.END);
    }
    inSentence = false;
  }
}
