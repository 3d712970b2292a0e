package org.querent.acoustic.internal;

/**
 * What the input labels of a graph mean: Kaldi's transition ids, or our own for other models. Each
 * array is indexed by the label, and entry 0, the empty label, is unused.
 *
 * @param pdf the column of the acoustic scores
 * @param phone the phone's id, from 1
 * @param selfLoop whether the transition stays in its HMM state
 * @param endsPhone whether it leaves the phone's HMM; in a reordered graph, as ours and most of
 *     Kaldi's are, the self-loops of that last state still follow it
 */
public record Transitions(int[] pdf, int[] phone, boolean[] selfLoop, boolean[] endsPhone) {
  /** One more than the highest label. */
  public int size() {
    return pdf.length;
  }

  /** The number of score columns that the labels need. */
  public int pdfCount() {
    int count = 0;
    for (int label = 1; label < pdf.length; label++) {
      count = Math.max(count, pdf[label] + 1);
    }
    return count;
  }
}
