package org.querent.cli.internal.output;

import org.querent.decoder.Transcript;

/** Prints the transcripts of a run to the console, which the caller flushes. */
public interface TranscriptPrinter {
  void print(String id, Transcript transcript);

  /** A file name may hold spaces, and the reader of a table would take the rest for its value. */
  static String asField(String id) {
    return id.replaceAll("[\\s\\p{Cntrl}]", "_");
  }
}
