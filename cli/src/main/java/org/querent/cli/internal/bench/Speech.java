package org.querent.cli.internal.bench;

import java.util.Locale;
import java.util.function.UnaryOperator;
import org.querent.acoustic.internal.input.InputKind;
import org.querent.cli.internal.bench.Corpus.Sample;

/** The input of a timed run, and the stub in the same form that times its loading. */
record Speech(Sample sample, Sample stub) {
  Speech map(UnaryOperator<Sample> stage) {
    return new Speech(stage.apply(sample), stage.apply(stub));
  }

  InputKind kind() {
    return sample.kind();
  }

  String describe() {
    return kind().name().toLowerCase(Locale.ROOT) + " of " + sample.describe();
  }
}
