package org.querent.cli.internal.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.querent.cli.internal.UsageException;

/** What can be measured. */
enum Job {
  ONE_PASS,
  ONE_PASS_LATTICES,
  STATIC,
  STATIC_LATTICES,
  RESCORE,
  /** What the large LM adds to the static search. */
  OVERHEAD,
  SWEEP,
  SIZES,
  /** Query-based against standard composition, for each LM. */
  COMPOSITION,
  FULL_GRAPH,
  LM_SCORE;

  /** The name on the command line. */
  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static List<String> labels() {
    return Arrays.stream(values()).map(Job::label).toList();
  }

  static Job of(String label) {
    int index = labels().indexOf(label);
    if (index < 0) {
      throw new UsageException(
          "--jobs takes " + String.join(", ", labels()) + ", not '" + label + "'");
    }
    return values()[index];
  }
}
