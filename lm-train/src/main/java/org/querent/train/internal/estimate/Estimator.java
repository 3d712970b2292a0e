package org.querent.train.internal.estimate;

import java.util.Arrays;
import java.util.List;
import org.querent.train.Smoothing;
import org.querent.train.internal.count.Counts;
import org.querent.train.internal.count.HistoryTree;
import org.querent.train.internal.smooth.Followers;
import org.querent.train.internal.smooth.Smoother;
import org.querent.train.internal.sort.Buckets;
import org.querent.train.internal.sort.Packing;
import org.querent.train.internal.sort.Tape;
import org.querent.train.internal.sort.Tasks;
import org.querent.train.internal.sort.Workspace;

/** Applies a smoothing to the counts. */
public final class Estimator {
  private final Counts counts;
  private final int order;
  private final Smoother smoother;
  private final TrainedModel model;
  private final double[] unigrams;

  /** For the lengths between 1 and the order, with the words backwards. */
  private final Buckets probabilities;

  /** Likewise, and sorted already. */
  private final Buckets backoffs;

  private Estimator(Counts counts, Smoothing smoothing, Workspace workspace) {
    this.counts = counts;
    order = counts.order();
    List<String> words = counts.words().kept();
    smoother =
        new Smoother(
            smoothing,
            counts.countsOfCounts(),
            words.size(),
            warning -> counts.tasks().progress().warn(counts.name() + ": " + warning));
    model = new TrainedModel(words, order, counts.trees().size(), workspace);
    unigrams = new double[words.size()];
    Packing packing = new Packing(Math.max(1, order - 1), words.size(), Float.SIZE);
    probabilities = new Buckets(workspace, packing, counts.ranges());
    backoffs = new Buckets(workspace, packing, counts.ranges());
  }

  /** Uses up the counts, which must have been made for this smoothing. */
  public static TrainedModel estimate(Counts counts, Smoothing smoothing, Workspace workspace) {
    return new Estimator(counts, smoothing, workspace).run(workspace);
  }

  private TrainedModel run(Workspace workspace) {
    estimateUnigrams();
    int buckets = counts.trees().size();
    counts.tasks().run("smoothing", buckets, Walk::new);
    if (order > 2) {
      counts
          .tasks()
          .run(
              "adding back-off weights",
              buckets,
              () -> new Join(counts.name(), probabilities, backoffs, smoother, model, workspace));
    }
    return model;
  }

  private void estimateUnigrams() {
    Followers all = new Followers();
    for (int word = 0; word < counts.unigrams().length; word++) {
      if (word < unigrams.length) {
        all.keep(counts.unigrams()[word]);
      } else {
        all.drop(counts.unigrams()[word]);
      }
    }
    for (int word = 0; word < unigrams.length; word++) {
      unigrams[word] = smoother.unigram(word, counts.unigrams()[word], all);
      model.unigramProbabilities[word] = Smoother.log10(unigrams[word]);
      model.unigramBackoffs[word] =
          order == 1 ? 0 : Smoother.log10(smoother.backoffWithoutFollowers(word));
    }
  }

  /** One thread's walks down the trees of histories. */
  private final class Walk implements Tasks.Worker {
    /** By length and word. A history asks only for words that its parent has just written. */
    private final double[][] afterHistory = new double[order - 1][];

    private final Buckets.Writer shorter = probabilities.new Writer();
    private final Followers followers = new Followers();
    private final int[] key = new int[order];

    Walk() {
      Arrays.setAll(afterHistory, length -> length == 0 ? unigrams : new double[unigrams.length]);
    }

    @Override
    public void run(int bucket) {
      TrainedModel.Writer longest = model.new Writer(order, bucket);
      Tape.Writer weights = backoffs.tape(bucket).new Writer();
      counts
          .trees()
          .get(bucket)
          .walk(history -> addBackoff(history, addProbabilities(history, longest), weights));
      longest.flush();
      weights.flush();
    }

    @Override
    public void finish() {
      shorter.flush();
    }

    /** Returns the history's back-off weight. */
    private float addProbabilities(HistoryTree.History history, TrainedModel.Writer longest) {
      followers.clear();
      followers.drop(history.dropped);
      for (int i = 0; i < history.followers; i++) {
        followers.keep(history.counts[i]);
      }
      int length = history.length + 1;
      for (int i = 0; i < history.length; i++) {
        key[length == order ? history.length - 1 - i : i + 1] = history.backwards[i];
      }
      Arrays.fill(key, length, order, Packing.NONE);
      double[] lower = afterHistory[history.length - 1];
      double lowerSum = 0;
      for (int i = 0; i < history.followers; i++) {
        int word = history.words[i];
        double p = smoother.probability(length, history.counts[i], followers, lower[word]);
        lowerSum += lower[word];
        float logProbability = Math.min(0, Smoother.log10(p));
        if (length == order) {
          key[length - 1] = word;
          longest.add(key, logProbability, 0);
        } else {
          afterHistory[history.length][word] = p;
          key[0] = word;
          shorter.add(key, TrainedModel.toValue(logProbability));
        }
      }
      return Smoother.log10(smoother.backoff(length, followers, lowerSum));
    }

    private void addBackoff(HistoryTree.History history, float backoff, Tape.Writer weights) {
      if (history.length == 1) {
        model.unigramBackoffs[history.backwards[0]] = backoff;
        return;
      }
      for (int i = 0; i < order - 1; i++) {
        key[i] = i < history.length ? history.backwards[i] : Packing.NONE;
      }
      weights.add(backoffs.packing(), key, TrainedModel.toValue(backoff));
    }
  }
}
