package org.querent.decoder.internal.ctc;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.Map;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.results.WordAligner;

/**
 * Reads the {@link Labels} of a path. A word lasts from its first token to the end of its last, and
 * one that is spelled out is the text of its tokens.
 *
 * @param wordCase that of the LM, which spelled words take too
 */
public record CtcAligner(TokenList tokens, LetterCase wordCase) implements WordAligner {
  @Override
  public boolean readsLabels() {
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
      if (labels[frame] == Labels.firstSpelled(Labels.token(labels[frame]))) {
        spelled.put(word, text(labels, frame, ends[word]));
      }
      frame = next;
    }
    if (word < starts.length || (frame < labels.length && path.reachedFinal())) {
      Spans guess = LABEL_POSITIONS.align(path);
      return new Spans(guess.starts(), guess.ends(), labels.length > 0 && labels[0] != 0);
    }
    return new Spans(starts, ends, false, spelled);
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
