package org.querent.lm.internal;

import java.util.List;
import java.util.Map;
import org.querent.io.internal.MappedFile;
import org.querent.lm.LanguageModel;

/** What a model read from a file can tell beyond its scores. */
public interface StoredModel extends LanguageModel {
  /** The log10 probability of an unknown word in a model that has no {@code <unk>}. */
  float UNKNOWN_FLOOR = -100;

  /** False if the source had no {@code <unk>}, so that unknown words get {@link #UNKNOWN_FLOOR}. */
  boolean hasUnknown();

  /** The files that queries read, to which the load mode applies. */
  List<MappedFile> mappings();

  /** The number of n-grams of each length from 1, or an empty list if the file does not tell. */
  default List<Long> counts() {
    return List.of();
  }

  /** Further lines for {@code lm info}, such as the layout, in the order in which to show them. */
  default Map<String, String> details() {
    return Map.of();
  }

  /** Checks the file's checksum, and returns false if its format has none. */
  default boolean verify() {
    return false;
  }
}
