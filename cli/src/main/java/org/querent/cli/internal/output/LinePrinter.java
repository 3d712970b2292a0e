package org.querent.cli.internal.output;

import java.util.List;
import org.querent.decoder.Transcript;

/**
 * Formats of fields between spaces. N-best entries get the ids ID-1, ID-2 and so on, as in Kaldi.
 */
abstract class LinePrinter implements TranscriptPrinter {
  abstract void printOne(String id, Transcript transcript);

  @Override
  public final void print(String id, Transcript transcript) {
    String field = TranscriptPrinter.asField(id);
    List<Transcript> nbest = transcript.nbest();
    if (nbest.isEmpty()) {
      printOne(field, transcript);
    }
    for (int i = 0; i < nbest.size(); i++) {
      printOne(field + "-" + (i + 1), nbest.get(i));
    }
  }
}
