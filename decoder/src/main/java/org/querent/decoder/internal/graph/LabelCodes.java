package org.querent.decoder.internal.graph;

import java.util.Arrays;
import org.querent.io.QuerentException;

/** Packs an input label and its pdf into the one code that {@link SearchGraph} keeps on an arc. */
final class LabelCodes {
  private final int[] pdfs;
  private final int[] variants;
  private final int[] counts;
  private final int shift;

  LabelCodes(int[] pdfOfLabel, Object source) {
    pdfs = Arrays.copyOf(pdfOfLabel, Math.max(1, pdfOfLabel.length));
    pdfs[0] = 0;
    variants = new int[pdfs.length];
    counts = new int[Arrays.stream(pdfs).max().orElseThrow() + 1];
    int most = 0;
    for (int label = 0; label < pdfs.length; label++) {
      variants[label] = counts[pdfs[label]]++;
      most = Math.max(most, variants[label]);
    }
    shift = 1 + Integer.SIZE - Integer.numberOfLeadingZeros(most);
    if (shift > Integer.numberOfLeadingZeros(counts.length)) {
      throw new QuerentException(
          source, counts.length + " pdfs with up to " + most + " labels each are past the limit");
    }
  }

  int shift() {
    return shift;
  }

  int pdfCount() {
    return counts.length;
  }

  int labelCount() {
    return pdfs.length;
  }

  int code(int label) {
    return (pdfs[label] << shift) | (variants[label] << 1);
  }

  /** The two tables that turn a code back into its label. */
  int[] tables() {
    int[] tables = new int[counts.length + 1 + pdfs.length];
    for (int pdf = 0; pdf < counts.length; pdf++) {
      tables[pdf + 1] = tables[pdf] + counts[pdf];
    }
    for (int label = 0; label < pdfs.length; label++) {
      tables[counts.length + 1 + tables[pdfs[label]] + variants[label]] = label;
    }
    return tables;
  }
}
