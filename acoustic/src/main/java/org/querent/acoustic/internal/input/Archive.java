package org.querent.acoustic.internal.input;

import java.util.Iterator;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.io.internal.kaldi.KaldiInput;
import org.querent.io.internal.kaldi.Matrix;
import org.querent.io.internal.kaldi.Npz;
import org.querent.io.internal.kaldi.TableReader;
import org.querent.io.internal.kaldi.ValueReader;

/**
 * An open file of many utterances, which are read in order.
 *
 * @param reader gives the next utterance, or null after the last; it may be asked again if it
 *     throws
 */
record Archive(KaldiInput in, Supplier<@Nullable Utterance> reader) {
  /** A Kaldi archive, with the way from one of its values and its name to scores. */
  static <T> Archive kaldi(
      KaldiInput in, ValueReader<T> values, BiFunction<T, String, AcousticScores> scorer) {
    TableReader<T> table = TableReader.archive(in, values);
    return new Archive(
        in,
        () -> {
          TableReader.Entry<T> entry = table.next();
          if (entry == null) {
            return null;
          }
          String source = entry.source() + ": " + entry.key();
          return new Utterance(entry.key(), source, () -> scorer.apply(entry.value(), source));
        });
  }

  /** An .npz file. A lone matrix is called {@code id}, as its key is a word such as "logits". */
  static Archive numPy(
      KaldiInput in, String id, BiFunction<Matrix, String, AcousticScores> scorer) {
    Npz npz = new Npz(in);
    boolean alone = npz.keys().size() == 1;
    Iterator<String> keys = npz.keys().iterator();
    return new Archive(
        in,
        () -> {
          if (!keys.hasNext()) {
            return null;
          }
          String key = keys.next();
          String source = alone ? in.name() : in.name() + ": " + key;
          Matrix matrix = npz.read(key);
          return new Utterance(alone ? id : key, source, () -> scorer.apply(matrix, source));
        });
  }
}
