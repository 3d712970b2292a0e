package org.querent.decoder.internal.lattice;

/**
 * One path of a lattice or of the search.
 *
 * @param words the words, without empty labels
 * @param wordFrames for each word, the frame at which its label lies. Determinizing a graph moves
 *     labels, so that is only near the word.
 * @param labels the input label of each frame
 * @param acousticCost before the acoustic scale
 */
public record LatticePath(
    int[] words,
    int[] wordFrames,
    int[] labels,
    double graphCost,
    double acousticCost,
    boolean reachedFinal) {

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
    int[] labels = new int[Math.toIntExact(frames)];
    double graph = 0;
    double acoustic = 0;
    for (int i = 0, word = 0, frame = 0; i < count; i++) {
      int arc = arcs[i];
      if (lattice.word(arc) != 0) {
        words[word] = lattice.word(arc);
        wordFrames[word++] = frame;
      }
      lattice.copyLabels(arc, labels, frame);
      frame += lattice.frames(arc);
      graph += lattice.graphCost(arc);
      acoustic += lattice.acousticCost(arc);
    }
    return new LatticePath(words, wordFrames, labels, graph, acoustic, lattice.reachedFinal());
  }
}
