package org.querent.spark.internal.batch;

import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.fs.Path;

/** The least that one task can be given: a file, or some lines of a Kaldi script. */
sealed interface Input extends Serializable permits Input.WholeFile, ScriptPiece {
  /** How many utterances it is taken to have. */
  int size();

  /** Makes it readable on this machine, and returns the operand that names it. */
  String fetch(LocalFiles files) throws IOException;

  /** A recording or an archive, with any prefix such as {@code ark:}. */
  record WholeFile(String prefix, Path path) implements Input {
    @Override
    public int size() {
      return 1;
    }

    @Override
    public String fetch(LocalFiles files) {
      return prefix + files.fetch(path);
    }
  }
}
