package org.querent.train.internal.count;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.querent.io.Progress;
import org.querent.train.TrainOptions;
import org.querent.train.internal.smooth.CountsOfCounts;
import org.querent.train.internal.sort.BucketSorter;
import org.querent.train.internal.sort.Buckets;
import org.querent.train.internal.sort.Packing;
import org.querent.train.internal.sort.Ranges;
import org.querent.train.internal.sort.Tasks;
import org.querent.train.internal.sort.Workspace;
import org.querent.train.internal.text.InputFiles;
import org.querent.train.internal.text.RankedWords;
import org.querent.train.internal.text.WordList;

/** Reads the input, ranks its words, scatters the n-grams into buckets and sweeps each. */
public final class Counter {
  /** What a thread needs at most for each word and each order, in counting or in smoothing. */
  private static final int BYTES_PER_WORD = 28;

  private final Corpus corpus;
  private final RankedWords words;
  private final TrainOptions options;
  private final Workspace workspace;
  private final Tasks tasks;
  private final CountsOfCounts countsOfCounts;

  /** By word: the sum of the counts of the bigrams that end in it, and their number. */
  private final long[] extended;

  private final long[] predecessors;

  private Counter(
      Corpus corpus,
      RankedWords words,
      TrainOptions options,
      Workspace workspace,
      Progress progress) {
    this.corpus = corpus;
    this.words = words;
    this.options = options;
    this.workspace = workspace;
    long spare = (Runtime.getRuntime().maxMemory() - options.memory()) / 2;
    long room = spare / BYTES_PER_WORD / options.order() / words.size();
    tasks = new Tasks((int) Math.max(1, Math.min(options.threads(), room)), progress);
    countsOfCounts = new CountsOfCounts(options.order());
    extended = new long[words.size()];
    predecessors = new long[words.size()];
  }

  /**
   * Counts text, or gathers ready counts.
   *
   * @param areCounts whether the files are count files
   */
  public static Counts count(
      InputFiles files,
      boolean areCounts,
      TrainOptions options,
      Workspace workspace,
      Progress progress) {
    Path wordList = options.vocabulary();
    Set<String> allowed = wordList == null ? null : WordList.read(wordList);
    int order = options.order();
    Corpus corpus =
        areCounts ? new CountCorpus(order, workspace) : new TextCorpus(order, workspace);
    progress.begin("reading " + files.name(), files.bytes());
    corpus.read(files, options.threads(), progress);
    RankedWords words =
        RankedWords.of(corpus.words, corpus.counts, allowed, options, files.name(), progress::warn);
    return new Counter(corpus, words, options, workspace, progress).run(files.name());
  }

  private Counts run(String name) {
    Packing packing =
        new Packing(options.order(), words.size(), corpus.hasCounts() ? Long.SIZE : 0);
    long[] weights = new long[words.size() + 1];
    for (int word = 0; word < words.ids().length; word++) {
      weights[words.ids()[word] + 1] += corpus.keys(word);
    }
    Ranges ranges = new Ranges(weights, packing.width(), workspace);
    List<HistoryTree> trees = List.of();
    if (options.order() > 1) {
      Buckets buckets = new Buckets(workspace, packing, ranges);
      scatter(buckets);
      trees = sweep(buckets);
    }
    long[] unigrams = new long[words.size()];
    Arrays.setAll(
        unigrams,
        w -> Sweep.count(options.smoothing(), words.counts()[w], extended[w], predecessors[w]));
    Arrays.stream(unigrams).forEach(count -> countsOfCounts.add(1, count, 1));
    return new Counts(name, options.order(), words, unigrams, countsOfCounts, ranges, trees, tasks);
  }

  private void scatter(Buckets buckets) {
    tasks.run(
        "sorting",
        corpus.tape.blocks(),
        () ->
            new Tasks.Worker() {
              private final Buckets.Writer out = buckets.new Writer();
              private final long[] block = new long[workspace.blockLongs()];

              @Override
              public void run(int task) {
                corpus.writeKeys(block, corpus.tape.take(task, block, 0), words.ids(), out);
              }

              @Override
              public void finish() {
                out.flush();
              }
            });
  }

  private List<HistoryTree> sweep(Buckets buckets) {
    List<HistoryTree> trees =
        Stream.generate(() -> new HistoryTree(options.order(), workspace))
            .limit(buckets.ranges().size())
            .toList();
    tasks.run(
        "counting",
        trees.size(),
        () ->
            new Tasks.Worker() {
              private final BucketSorter sorter = new BucketSorter(workspace, buckets.packing());
              private final Sweep sweep =
                  new Sweep(buckets.packing(), corpus.hasCounts(), words, options);

              @Override
              public void run(int task) {
                sweep.run(buckets.tape(task), sorter, trees.get(task));
              }

              @Override
              public void finish() {
                gather(sweep);
              }
            });
    return trees;
  }

  private synchronized void gather(Sweep sweep) {
    countsOfCounts.addAll(sweep.countsOfCounts);
    OpenHistory root = sweep.root();
    for (int i = 0; i < root.size; i++) {
      extended[root.words[i]] += root.extended[i];
      predecessors[root.words[i]] += root.predecessors[i];
    }
  }
}
