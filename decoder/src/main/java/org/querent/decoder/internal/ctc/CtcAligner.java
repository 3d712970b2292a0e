package org.querent.decoder.internal.ctc;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.io.Progress;

/**
 * Reads the {@link Labels} of a path. A word lasts from its first token to the end of its last, and
 * one that is spelled out is the text of its tokens.
 */
public final class CtcAligner implements WordAligner {
  /** Fewer words than this may be mostly names by chance. */
  private static final int LEAST_WORDS = 6;

  /** Tokens in another order may lose the separator, and so make few words, but long ones. */
  private static final int LEAST_LETTERS = 40;

  private final TokenList tokens;
  private final LetterCase wordCase;
  private final Progress progress;
  private final AtomicBoolean warned = new AtomicBoolean();

  /** Spelled words take {@code wordCase}, and {@code progress} hears once if most are spelled. */
  CtcAligner(TokenList tokens, LetterCase wordCase, Progress progress) {
    this.tokens = tokens;
    this.wordCase = wordCase;
    this.progress = progress;
  }

  @Override
  public boolean readsLabels() {
    return true;
  }

  @Override
  public boolean spellsWords() {
    return true;
  }

  @Override
  public Spans align(LatticePath path) {
    int[] labels = path.labels();
    int[] starts = new int[path.words().length];
    int[] ends = new int[starts.length];
    Map<Integer, String> spelled = new HashMap<>();
    int word = 0;
    int frame = nextWord(labels, 0);
    for (; word < starts.length && frame < labels.length; word++) {
      int next = nextWord(labels, frame + 1);
      starts[word] = frame;
      ends[word] = next;
      while (ends[word] > frame + 1 && isPause(Labels.token(labels[ends[word] - 1]))) {
        ends[word]--;
      }
      if (Labels.beginsSpelledWord(labels[frame])) {
        spelled.put(word, text(labels, frame, ends[word]));
      }
      frame = next;
    }
    if (word < starts.length || (frame < labels.length && path.reachedFinal())) {
      Spans guess = LABEL_POSITIONS.align(path);
      return new Spans(guess.starts(), guess.ends(), labels.length > 0 && labels[0] != 0);
    }
    if (isMostlySpelled(starts, ends, spelled) && !warned.getAndSet(true)) {
      progress.warn(
          "most of an utterance is no word of the LM; the tokens may be in another order than"
              + " the columns of the scores, or the LM for another language");
    }
    return new Spans(starts, ends, false, spelled);
  }

  private static boolean isMostlySpelled(int[] starts, int[] ends, Map<Integer, String> spelled) {
    long frames = 0;
    long spelledFrames = 0;
    for (int word = 0; word < starts.length; word++) {
      frames += ends[word] - starts[word];
      spelledFrames += spelled.containsKey(word) ? ends[word] - starts[word] : 0;
    }
    int letters = spelled.values().stream().mapToInt(String::length).sum();
    return (starts.length >= LEAST_WORDS && 4 * spelled.size() > 3 * starts.length)
        || (letters >= LEAST_LETTERS && 4 * spelledFrames > 3 * frames);
  }

  private int nextWord(int[] labels, int from) {
    int frame = from;
    while (frame < labels.length && !beginsWord(labels[frame])) {
      frame++;
    }
    return frame;
  }

  private boolean beginsWord(int label) {
    int token = Labels.token(label);
    return label > Labels.inside(token) && token < tokens.size();
  }

  private boolean isPause(int token) {
    return token == tokens.blank() || token == tokens.separator();
  }

  private String text(int[] labels, int from, int to) {
    StringBuilder text = new StringBuilder();
    for (int frame = from; frame < to; frame++) {
      int token = Labels.token(labels[frame]);
      if (token < tokens.size() && (frame == from || token != Labels.token(labels[frame - 1]))) {
        text.append(tokens.text(token));
      }
    }
    return wordCase.apply(Normalizer.normalize(text, Normalizer.Form.NFC));
  }
}
