package org.querent.decoder.internal.words;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.io.Progress;

/** Says words in the units of one acoustic model. Threads may share it. */
public interface Pronouncer {
  /** The names of the phones or tokens that a pronunciation is written in. */
  List<String> units();

  /** Those of {@code words} that need no guess. */
  Set<String> listed(Set<String> words);

  /**
   * How each word is said, in their order, if that can be found or guessed. Guesses are reported.
   */
  Map<String, List<Pronunciation>> pronounce(Collection<String> words, Progress progress);
}
