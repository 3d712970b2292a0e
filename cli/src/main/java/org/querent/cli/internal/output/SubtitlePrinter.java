package org.querent.cli.internal.output;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.querent.cli.internal.Console;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;

/**
 * SubRip and WebVTT. A cue holds at most two lines of 42 characters and seven seconds, the usual
 * limits in broadcasting, and a pause ends it.
 */
final class SubtitlePrinter implements TranscriptPrinter {
  private static final int LINE_CHARACTERS = 42;
  private static final double CUE_SECONDS = 7;
  private static final double PAUSE_SECONDS = 0.7;

  private final Console console;
  private final boolean vtt;
  private final Set<String> recordings = new HashSet<>();
  private int cues;

  SubtitlePrinter(Console console, boolean vtt) {
    this.console = console;
    this.vtt = vtt;
  }

  @Override
  public void print(String id, Transcript transcript) {
    if (recordings.isEmpty() && vtt) {
      console.println("WEBVTT\n");
    }
    // The utterances of a live input share their id and their clock.
    if (recordings.size() < 2 && recordings.add(id) && recordings.size() == 2) {
      console.warn("subtitles are for one recording; the times of each further one start from 0");
    }
    List<Word> words = transcript.words();
    for (int from = 0, to; from < words.size(); from = to) {
      StringBuilder text = new StringBuilder(escape(words.get(from).word()));
      int width = width(words.get(from));
      boolean secondLine = false;
      for (to = from + 1; to < words.size(); to++) {
        Word word = words.get(to);
        boolean wraps = width + 1 + width(word) > LINE_CHARACTERS;
        if ((wraps && secondLine)
            || word.start() - words.get(to - 1).end() >= PAUSE_SECONDS
            || word.end() - words.get(from).start() > CUE_SECONDS) {
          break;
        }
        text.append(wraps ? '\n' : ' ').append(escape(word.word()));
        width = wraps ? width(word) : width + 1 + width(word);
        secondLine |= wraps;
      }
      console.println(Integer.toString(++cues));
      console.println(time(words.get(from).start()) + " --> " + time(words.get(to - 1).end()));
      console.println(text + "\n");
    }
  }

  private static int width(Word word) {
    return word.word().codePointCount(0, word.word().length());
  }

  /**
   * Players hide what looks like a tag or a style. SubRip has no escapes, so it gets look-alike
   * brackets.
   */
  private String escape(String word) {
    return vtt
        ? word.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
        : word.replace('<', '‹').replace('>', '›').replace('{', '｛').replace('}', '｝');
  }

  private String time(double seconds) {
    long millis = Math.round(seconds * 1000);
    return String.format(
        Locale.ROOT,
        "%02d:%02d:%02d%c%03d",
        millis / 3_600_000,
        millis / 60_000 % 60,
        millis / 1000 % 60,
        vtt ? '.' : ',',
        millis % 1000);
  }
}
