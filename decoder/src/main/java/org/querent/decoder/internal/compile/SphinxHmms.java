package org.querent.decoder.internal.compile;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.querent.acoustic.internal.sphinx.ModelDefinition;
import org.querent.acoustic.internal.sphinx.TransitionMatrices;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;

/** What a graph needs of a Sphinx acoustic model. It is immutable. */
public final class SphinxHmms {
  final Path folder;
  final ModelDefinition definition;
  final TransitionMatrices matrices;
  final PhoneSet phones;

  public SphinxHmms(Path folder) {
    this.folder = folder;
    this.definition = ModelDefinition.read(folder);
    this.matrices = TransitionMatrices.read(folder, definition);
    this.phones = new PhoneSet(folder, definition);
  }

  /** The names of the base phones, by id. */
  public List<String> basePhones() {
    return definition.phones();
  }

  /** The base phones of a word, from the phones that a graph has for it. */
  public static int[] withoutPositions(int[] graphPhones) {
    return Arrays.stream(graphPhones).map(PhoneSet::base).toArray();
  }

  /** The graph's phones for each of a word's pronunciations. */
  public int[][] withPositions(List<Pronunciation> word) {
    return word.stream().map(one -> phones.inWord(one.phones())).toArray(int[][]::new);
  }
}
