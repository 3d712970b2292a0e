package org.querent.cli.internal.output;

import org.querent.decoder.Transcript;

/** Prints the transcripts of a run to the console, which the caller flushes. */
public interface TranscriptPrinter {
  void print(String id, Transcript transcript);
}
