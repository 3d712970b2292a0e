package org.querent.spark.internal.train;

import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.querent.train.internal.smooth.CountsOfCounts;
import org.querent.train.internal.smooth.Followers;
import org.querent.train.internal.smooth.Smoother;
import org.querent.train.internal.text.RankedWords;
import scala.Tuple2;

/**
 * What the estimate needs of the whole text: the discounts, and the model of single words.
 *
 * @param unigrams the probability of each kept word
 * @param order the longest length of which an n-gram is kept
 */
record Statistics(Smoother smoother, double[] unigrams, int order) implements Serializable {
  private static final int CLASSES = CountsOfCounts.HIGHEST + 1;

  /** No row has the count 0, so that class is free to tally the kept n-grams of a length. */
  private static final int ANY_KEPT = 0;

  /** From the rows of {@link Counting}. */
  static Statistics of(
      JavaRDD<byte[]> counted, RankedWords words, Limits limits, Consumer<String> warnings) {
    CountsOfCounts countsOfCounts = new CountsOfCounts(limits.order());
    long[] predecessors = new long[words.size()];
    // Accumulators would count a repeated task twice.
    List<Tuple2<Integer, Long>> sums =
        counted.mapPartitionsToPair(Statistics::tally).reduceByKey(Long::sum).collect();
    int order = 1;
    for (Tuple2<Integer, Long> sum : sums) {
      int key = sum._1();
      if (key >= 0) {
        predecessors[key] = sum._2();
      } else if (-key % CLASSES == ANY_KEPT) {
        order = Math.max(order, -key / CLASSES);
      } else {
        countsOfCounts.add(-key / CLASSES, -key % CLASSES, sum._2());
      }
    }
    long[] counts = new long[words.size()];
    Followers all = new Followers();
    for (int word = 0; word < counts.length; word++) {
      counts[word] = Smoother.count(limits.smoothing(), words.counts()[word], predecessors[word]);
      countsOfCounts.add(1, counts[word], 1);
      if (word < limits.keptWords()) {
        all.keep(counts[word]);
      } else {
        all.drop(counts[word]);
      }
    }
    Smoother smoother =
        new Smoother(limits.smoothing(), countsOfCounts, limits.keptWords(), warnings);
    double[] unigrams = new double[limits.keptWords()];
    for (int word = 0; word < unigrams.length; word++) {
      unigrams[word] = smoother.unigram(word, counts[word], all);
    }
    return new Statistics(smoother, unigrams, order);
  }

  /** The bigrams that end in each word, and under negative keys the n-grams of each low count. */
  private static Iterator<Tuple2<Integer, Long>> tally(Iterator<byte[]> rows) {
    Int2LongOpenHashMap sums = new Int2LongOpenHashMap();
    Rows.Reader reader = new Rows.Reader();
    while (rows.hasNext()) {
      int length = reader.read(rows.next()).length + 1;
      if (reader.number() == Counting.KEPT) {
        sums.addTo(-(length * CLASSES + ANY_KEPT), 1);
      }
      int word = (int) reader.number();
      long count = reader.number();
      if (length == 2) {
        sums.addTo(word, 1);
      }
      if (count < CLASSES) {
        sums.addTo(-(length * CLASSES + (int) count), 1);
      }
    }
    return sums.int2LongEntrySet().stream()
        .map(entry -> new Tuple2<>(entry.getIntKey(), entry.getLongValue()))
        .iterator();
  }
}
