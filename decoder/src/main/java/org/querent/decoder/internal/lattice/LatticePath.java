package org.querent.decoder.internal.lattice;

/**
 * One path of a lattice or of the search.
 *
 * @param words the words, without empty labels
 * @param wordFrames for each word, the frame at which its label lies. Determinizing a graph moves
 *     labels, so that is only near the word.
 * @param wordEnds for each word, the frame at which its arc of a word lattice ends, or else that of
 *     the next word's label
 * @param labels the input label of each frame
 * @param acousticCost before the acoustic scale
 */
public record LatticePath(
    int[] words,
    int[] wordFrames,
    int[] wordEnds,
    int[] labels,
    double graphCost,
    double acousticCost,
    boolean reachedFinal) {

  /** A path of single frames, on which nothing marks the end of a word. */
  public LatticePath(
      int[] words,
      int[] wordFrames,
      int[] labels,
      double graphCost,
      double acousticCost,
      boolean reachedFinal) {
    this(
        words,
        wordFrames,
        nextLabels(wordFrames, labels.length),
        labels,
        graphCost,
        acousticCost,
        reachedFinal);
  }

  /** The path along the first {@code count} of {@code arcs}. */
  public static LatticePath of(Lattice lattice, int[] arcs, int count) {
    int wordCount = 0;
    long frames = 0;
    for (int i = 0; i < count; i++) {
      wordCount += lattice.word(arcs[i]) == 0 ? 0 : 1;
      frames += lattice.frames(arcs[i]);
    }
    int[] words = new int[wordCount];
    int[] wordFrames = new int[wordCount];
    int[] wordEnds = new int[wordCount];
    boolean wholeWords = false;
    int[] labels = new int[Math.toIntExact(frames)];
    double graph = 0;
    double acoustic = 0;
    for (int i = 0, word = 0, frame = 0; i < count; i++) {
      int arc = arcs[i];
      if (lattice.word(arc) != 0) {
        words[word] = lattice.word(arc);
        wordFrames[word] = frame;
        wordEnds[word++] = frame + lattice.frames(arc);
        wholeWords |= lattice.frames(arc) > 1;
      }
      lattice.copyLabels(arc, labels, frame);
      frame += lattice.frames(arc);
      graph += lattice.graphCost(arc);
      acoustic += lattice.acousticCost(arc);
    }
    int[] ends = wholeWords ? wordEnds : nextLabels(wordFrames, labels.length);
    return new LatticePath(
        words, wordFrames, ends, labels, graph, acoustic, lattice.reachedFinal());
  }

  private static int[] nextLabels(int[] wordFrames, int frames) {
    int[] next = new int[wordFrames.length];
    for (int i = 0; i < next.length; i++) {
      next[i] = i + 1 < next.length ? wordFrames[i + 1] : frames;
    }
    return next;
  }
}
