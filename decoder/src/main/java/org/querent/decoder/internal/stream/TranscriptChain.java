package org.querent.decoder.internal.stream;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;
import org.querent.decoder.internal.results.Hypothesis;
import org.querent.decoder.internal.results.TimedWord;

/** Joins the transcripts of the pieces of a recording, and their n-best lists. */
public final class TranscriptChain {
  /** A choice of one transcript for each piece so far. Choices share their earlier pieces. */
  private record Choice(@Nullable Choice before, Transcript last, double cost) {}

  /** The choice of one rank, continued by the next piece's entry of another. */
  private record Pair(int choice, int entry, double cost) {}

  private final int nbest;
  private final List<Word> words = new ArrayList<>();
  private @Nullable Choice best;
  private List<Choice> choices = List.of();

  /** For n-best lists of this length, which may be 0. */
  public TranscriptChain(int nbest) {
    this.nbest = nbest;
  }

  /** Adds a piece that starts {@code offset} seconds into the recording. */
  public void add(Transcript piece, double offset) {
    Transcript moved = moved(piece, offset);
    words.addAll(moved.words());
    best = continued(best, moved);
    if (nbest > 0) {
      List<Transcript> entries = piece.nbest().isEmpty() ? List.of(piece) : piece.nbest();
      choices = cheapest(entries.stream().map(entry -> moved(entry, offset)).toList());
    }
  }

  /** Whether it has no piece yet. */
  public boolean isEmpty() {
    return best == null;
  }

  /** A view of the words so far. */
  public List<Word> words() {
    return Collections.unmodifiableList(words);
  }

  /** The whole, which is empty if it has no piece. */
  public Transcript join() {
    List<Transcript> list = new ArrayList<>();
    Set<String> texts = new HashSet<>();
    for (Choice choice : choices) {
      // Two choices may differ only in which side of a cut they put a word on.
      Transcript entry = join(choice, List.of());
      if (texts.add(entry.text())) {
        list.add(entry);
      }
    }
    return best == null ? new Hypothesis(List.of(), 0, 0, 0, true, list) : join(best, list);
  }

  /** Words of a piece, with their times in the recording. */
  public static List<Word> moved(List<Word> words, double offset) {
    List<Word> moved = new ArrayList<>(words.size());
    for (Word word : words) {
      double start = TimedWord.rounded(word.start() + offset);
      double end = TimedWord.rounded(word.end() + offset);
      moved.add(new TimedWord(word.word(), start, end, word.confidence()));
    }
    return moved;
  }

  private static Transcript moved(Transcript piece, double offset) {
    return new Hypothesis(
        moved(piece.words(), offset),
        piece.cost(),
        piece.acousticCost(),
        piece.graphCost(),
        piece.reachedFinal(),
        List.of());
  }

  private static Choice continued(@Nullable Choice before, Transcript last) {
    return new Choice(before, last, (before == null ? 0 : before.cost()) + last.cost());
  }

  /** The cheapest sums of two sorted lists. */
  private List<Choice> cheapest(List<Transcript> entries) {
    if (choices.isEmpty()) {
      return entries.stream().map(entry -> continued(null, entry)).toList();
    }
    PriorityQueue<Pair> queue =
        new PriorityQueue<>(Comparator.comparingDouble(Pair::cost).thenComparingInt(Pair::choice));
    for (int choice = 0; choice < choices.size(); choice++) {
      queue.add(new Pair(choice, 0, choices.get(choice).cost() + entries.get(0).cost()));
    }
    List<Choice> next = new ArrayList<>();
    while (next.size() < nbest && !queue.isEmpty()) {
      Pair pair = queue.remove();
      Choice before = choices.get(pair.choice());
      next.add(continued(before, entries.get(pair.entry())));
      int entry = pair.entry() + 1;
      if (entry < entries.size()) {
        queue.add(new Pair(pair.choice(), entry, before.cost() + entries.get(entry).cost()));
      }
    }
    return next;
  }

  private static Transcript join(Choice choice, List<Transcript> nbest) {
    Deque<Transcript> pieces = new ArrayDeque<>();
    for (Choice link = choice; link != null; link = link.before()) {
      pieces.addFirst(link.last());
    }
    List<Word> words = new ArrayList<>();
    double acoustic = 0;
    double graph = 0;
    for (Transcript piece : pieces) {
      words.addAll(piece.words());
      acoustic += piece.acousticCost();
      graph += piece.graphCost();
    }
    return new Hypothesis(
        words, choice.cost(), acoustic, graph, choice.last().reachedFinal(), nbest);
  }
}
