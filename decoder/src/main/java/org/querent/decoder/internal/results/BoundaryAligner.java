package org.querent.decoder.internal.results;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.querent.acoustic.internal.Transitions;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;

/** Aligns words by Kaldi's word_boundary.int, which gives each phone its place in a word. */
public final class BoundaryAligner extends PhoneAligner {
  private enum Place {
    NONWORD,
    BEGIN,
    INTERNAL,
    END,
    SINGLETON
  }

  private final Map<Integer, Place> places;

  private BoundaryAligner(Transitions transitions, Map<Integer, Place> places) {
    super(transitions);
    this.places = places;
  }

  /** Reads lines such as "7 begin", which must cover the phones of {@code transitions}. */
  public static BoundaryAligner read(Path file, Transitions transitions) {
    Map<Integer, Place> places = new HashMap<>();
    try (LineReader lines = LineReader.open(file)) {
      for (List<String> line = lines.readFields(); line != null; line = lines.readFields()) {
        try {
          String place = line.size() == 2 ? line.get(1).toUpperCase(Locale.ROOT) : "";
          places.put(Integer.valueOf(line.get(0)), Place.valueOf(place));
        } catch (IllegalArgumentException e) {
          throw lines.error(
              "expected a phone's number, then nonword, begin, internal, end or singleton");
        }
      }
    }
    for (int label = 1; label < transitions.size(); label++) {
      if (!places.containsKey(transitions.phone()[label])) {
        throw new QuerentException(
            file, "phone " + transitions.phone()[label] + " of the model is missing");
      }
    }
    return new BoundaryAligner(transitions, places);
  }

  @Override
  boolean match(int[] phones, int[] words, IntArrayList spans) {
    int start = -1;
    for (int i = 0; i < phones.length; i++) {
      Place place = places.get(phones[i]);
      boolean continues = place == Place.INTERNAL || place == Place.END;
      if (continues != (start >= 0)) {
        return false;
      }
      if (place == Place.BEGIN || place == Place.SINGLETON) {
        if (spans.size() == 2 * words.length) {
          return false;
        }
        start = i;
      }
      if (start >= 0
          && (place == Place.END || place == Place.SINGLETON || i + 1 == phones.length)) {
        spans.add(start);
        spans.add(i + 1);
        start = -1;
      }
    }
    return true;
  }
}
