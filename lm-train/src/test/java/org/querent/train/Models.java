package org.querent.train;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.querent.io.Progress;
import org.querent.io.internal.Scratch;
import org.querent.lm.internal.table.PlainModel;
import org.querent.train.internal.Training;

/** A folder in which a test trains models, and the warnings that they gave. */
public final class Models implements Progress, AutoCloseable {
  public final List<String> warnings = Collections.synchronizedList(new ArrayList<>());

  private final Scratch folder = Scratch.beside(Path.of("target", "models"));

  public Models() throws IOException {
    Files.createDirectories(folder.path());
  }

  /** Sentences whose words follow a power law, and depend a little on the word before. */
  public static List<String> randomText(Random random, int sentences, int words) {
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < sentences; i++) {
      lines.add(
          Stream.iterate(
                  random.nextInt(Math.min(3, words)),
                  w -> ((int) Math.pow(words + 1, random.nextDouble()) + w % 3) % words)
              .limit(1 + random.nextInt(9))
              .map(w -> "w" + w)
              .collect(Collectors.joining(" ")));
    }
    return lines;
  }

  public static Map<List<String>, Long> readCounts(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .map(line -> line.split("\t"))
        .collect(Collectors.toMap(f -> List.of(f[0].split(" ")), f -> Long.valueOf(f[1])));
  }

  public Path path(String name) {
    return folder.path().resolve(name);
  }

  public Path write(String name, List<String> lines) throws IOException {
    return Files.write(path(name), lines);
  }

  public PlainModel train(Path text, TrainOptions options) throws IOException {
    Trainer.train(List.of(text), path("model.arpa"), options, this);
    return PlainModel.ofArpa(path("model.arpa"));
  }

  public PlainModel trainOnCounts(Path counts, TrainOptions options) throws IOException {
    Trainer.trainOnCounts(List.of(counts), path("model.arpa"), options, this);
    return PlainModel.ofArpa(path("model.arpa"));
  }

  public Path count(Path text, TrainOptions options) {
    Training.ofText(List.of(text), options, this).writeCounts(path("counts"));
    return path("counts");
  }

  @Override
  public void warn(String message) {
    warnings.add(message);
  }

  @Override
  public void close() {
    folder.close();
  }
}
