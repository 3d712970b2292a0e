package org.querent.spark.internal.train;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.lm.internal.SpecialWords;
import org.querent.spark.internal.Cluster;
import org.querent.spark.internal.Storage;
import org.querent.train.Smoothing;
import org.querent.train.TrainOptions;
import org.querent.train.internal.text.RankedWords;
import org.querent.train.internal.text.Sentences;
import scala.Tuple2;

/** The driver's side of one training. Functions for tasks must not capture it. */
record SparkTraining(
    JavaSparkContext spark, Storage storage, TrainOptions options, Progress progress) {
  /** Some 5 million words of English. */
  private static final long BYTES_PER_TASK = 32 << 20;

  /** The same, for text whose size was not known because it is compressed. */
  private static final long WORDS_PER_TASK = 5_000_000;

  /** More words than any history has. */
  private static final int WHOLE_HISTORY = TrainOptions.MAX_ORDER;

  /**
   * Writes the model, and returns its number of n-grams of each length.
   *
   * @param allowed the words of the options' word list, if there is one
   * @param chosen the number of tasks, or 0
   */
  List<Long> run(List<String> inputs, @Nullable Set<String> allowed, int chosen, ArpaParts output) {
    JavaRDD<String> lines = lines(inputs, chosen);
    progress.begin("counting words", 0);
    List<Tuple2<String, Long>> seen =
        lines.mapPartitionsToPair(SparkTraining::countWords).reduceByKey(Long::sum).collect();
    List<String> spellings = seen.stream().map(Tuple2::_1).toList();
    long[] counts = seen.stream().mapToLong(Tuple2::_2).toArray();
    RankedWords words =
        RankedWords.of(spellings, counts, allowed, options, name(inputs), progress::warn);
    Map<String, Integer> ids =
        new Object2IntOpenHashMap<>(spellings.toArray(String[]::new), words.ids());
    int tasks = Cluster.partitions(spark, chosen, Arrays.stream(counts).sum() / WORDS_PER_TASK);

    progress.begin("counting n-grams", 0);
    Limits limits = Limits.of(options, words.kept().size());
    Broadcast<Map<String, Integer>> sharedIds = spark.broadcast(ids);
    JavaRDD<byte[]> occurrences =
        limits.order() == 1
            ? spark.emptyRDD()
            : lines.mapPartitions(t -> Counting.occurrences(t, sharedIds.value(), limits.order()));
    JavaRDD<byte[]> counted =
        Sorts.sort(occurrences, 2, tasks)
            .mapPartitions(sorted -> new Counting(sorted, limits))
            .persist(StorageLevel.DISK_ONLY());
    try {
      Broadcast<Statistics> statistics =
          spark.broadcast(Statistics.of(counted, words, limits, progress::warn));
      int order = statistics.value().order();
      if (order < limits.order()) {
        progress.warn(name(inputs) + ": no longer n-gram is left, so the model has order " + order);
      }
      progress.begin("estimating", 0);
      JavaRDD<byte[]> model = estimate(counted, statistics, tasks);
      if (limits.smoothing() == Smoothing.ABSOLUTE) {
        // A back-off weight that normalizes needs the finished probabilities: a second round.
        JavaRDD<byte[]> lower =
            model.mapPartitions(rows -> Interpolation.lowerProbabilities(rows, statistics.value()));
        model = estimate(counted.union(lower), statistics, tasks);
      }
      Broadcast<List<String>> kept = spark.broadcast(words.kept());
      List<ArpaParts.Part> parts =
          List.copyOf(
              model
                  .mapPartitions(
                      rows ->
                          List.of(output.write(rows, statistics.value(), kept.value())).iterator())
                  .collect());
      progress.begin("joining the parts", 0);
      output.staging().publish(spark.parallelize(List.of(parts), 1).map(output::join).first());
      return ArpaParts.counts(parts);
    } finally {
      counted.unpersist(false);
      progress.end();
    }
  }

  private JavaRDD<byte[]> estimate(
      JavaRDD<byte[]> counted, Broadcast<Statistics> statistics, int tasks) {
    JavaRDD<byte[]> unigrams =
        spark
            .parallelize(List.of(statistics.value().unigrams().length), 1)
            .flatMap(size -> IntStream.range(0, size).mapToObj(Interpolation::unigram).iterator());
    JavaRDD<byte[]> longer =
        Sorts.sort(counted, WHOLE_HISTORY, tasks)
            .mapPartitions(sorted -> new Discounting(sorted, statistics.value().smoother()));
    return Sorts.sort(longer.union(unigrams), 2, tasks);
  }

  private JavaRDD<String> lines(List<String> inputs, int chosen) {
    Storage files = storage;
    List<FileStatus> found =
        inputs.stream()
            .flatMap(input -> files.match(input).stream())
            .flatMap(entry -> files.files(entry).stream())
            .toList();
    if (found.isEmpty()) {
      throw new QuerentException(name(inputs), "there is no file to train on");
    }
    long bytes = found.stream().mapToLong(FileStatus::getLen).sum();
    int tasks = Cluster.partitions(spark, chosen, bytes / BYTES_PER_TASK);
    List<TextSplit> splits =
        found.stream().flatMap(f -> TextSplit.of(f, bytes / tasks + 1, files).stream()).toList();
    return spark
        .parallelize(splits, Math.min(2 * tasks, splits.size()))
        .flatMap(split -> split.lines(files));
  }

  private static Iterator<Tuple2<String, Long>> countWords(Iterator<String> lines) {
    Object2LongOpenHashMap<String> counts = new Object2LongOpenHashMap<>();
    while (lines.hasNext()) {
      for (List<String> sentence : Sentences.of(lines.next())) {
        sentence.forEach(word -> counts.addTo(word, 1));
        counts.addTo(SpecialWords.END, 1);
      }
    }
    return counts.object2LongEntrySet().stream()
        .map(entry -> new Tuple2<>(entry.getKey(), entry.getLongValue()))
        .iterator();
  }

  private static String name(List<String> inputs) {
    return inputs.get(0) + (inputs.size() > 1 ? " and the other inputs" : "");
  }
}
