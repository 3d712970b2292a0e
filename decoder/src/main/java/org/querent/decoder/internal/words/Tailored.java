package org.querent.decoder.internal.words;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.internal.correction.Correction;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.io.Progress;
import org.querent.wfst.SymbolTable;

/** A graph with the user's words. Added ones take the labels after the last of its table. */
public final class Tailored {
  private final SearchGraph graph;
  private final SymbolTable words;
  private final List<Tailor.Added> added;
  private final @Nullable WordAligner aligner;
  private final @Nullable PhraseMatcher matcher;
  private final List<String> unused;

  Tailored(
      SearchGraph graph,
      SymbolTable words,
      List<Tailor.Added> added,
      @Nullable WordAligner aligner,
      @Nullable PhraseMatcher matcher,
      List<String> unused) {
    this.graph = graph;
    this.words = words;
    this.added = added;
    this.aligner = aligner;
    this.matcher = matcher;
    this.unused = unused;
  }

  /** The graph's table with the added words. One that has a slot has no gaps in it. */
  public SymbolTable symbols() {
    return added.isEmpty()
        ? words
        : SymbolTable.of(IntStream.range(0, graph.wordCount()).mapToObj(this::word).toList());
  }

  public SearchGraph graph() {
    return graph;
  }

  /** The added words, in the order of their labels. */
  public List<String> addedWords() {
    return added.stream().map(Tailor.Added::name).toList();
  }

  /** The hot words that could be neither found nor added, as they were written. */
  public List<String> unusedHotwords() {
    return unused;
  }

  public String word(int label) {
    return label < words.limit()
        ? Objects.requireNonNull(words.symbol(label))
        : added.get(label - words.limit()).name();
  }

  /** What serves this graph as {@code plain} serves the one without added words. */
  public WordAligner aligner(WordAligner plain) {
    return aligner == null || !plain.readsLabels() ? plain : aligner;
  }

  /** The correction of a search that would have {@code plain} without hot words. */
  public Correction boosted(Correction plain) {
    return matcher == null ? plain : new HotwordCorrection(plain, matcher);
  }

  /** Matches the two LMs to the labels. */
  public LmPair pair(LmPair.Named small, LmPair.Named large, Progress progress) {
    return LmPair.of(
        graph.wordCount(),
        label ->
            label >= words.limit()
                ? ExtendedModel.key(label - words.limit())
                : graph.hasWord(label) ? words.symbol(label) : null,
        added.isEmpty()
            ? small
            : new LmPair.Named(ExtendedModel.small(small.model(), added), small.name()),
        added.isEmpty()
            ? large
            : new LmPair.Named(ExtendedModel.large(large.model(), added), large.name()),
        progress);
  }
}
