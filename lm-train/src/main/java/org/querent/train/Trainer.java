package org.querent.train;

import java.nio.file.Path;
import java.util.List;
import org.querent.io.Progress;
import org.querent.train.internal.Training;

/**
 * Trains n-gram models of any size in bounded memory.
 *
 * <p>Inputs may be compressed, and {@code -} is standard input or output. A model is written in
 * Querent's format if its name ends in {@code .qlm}, and otherwise as ARPA, compressed as the name
 * says. It appears whole or not at all. Bad input gives a {@link org.querent.io.QuerentException}.
 */
public final class Trainer {
  private Trainer() {}

  /**
   * Trains on text with one sentence a line.
   *
   * @return the number of n-grams of each length from 1
   */
  public static List<Long> train(
      List<Path> texts, Path model, TrainOptions options, Progress progress) {
    return Training.ofText(texts, options, progress).writeModel(model);
  }

  /**
   * Trains on count files, or on folders in the Web 1T layout.
   *
   * @return the number of n-grams of each length from 1
   */
  public static List<Long> trainOnCounts(
      List<Path> counts, Path model, TrainOptions options, Progress progress) {
    return Training.ofCounts(counts, options, progress).writeModel(model);
  }
}
