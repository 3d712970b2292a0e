package org.querent.acoustic.internal.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.Lazy;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.features.Moments;
import org.querent.io.QuerentException;
import org.querent.io.internal.Cache;
import org.querent.io.internal.LineReader;

/**
 * Normalizes features over each speaker of an utt2spk file. The first utterance of a speaker that
 * is decoded reads them all, and keeps only their moments.
 */
final class Speakers {
  private final Path file;
  private final Map<String, String> speakerOf = new HashMap<>();
  private final Map<String, Lazy<Map<Integer, Moments>>> moments = new HashMap<>();
  private final Map<String, Lazy<String>> stamps = new HashMap<>();

  Speakers(Path file, List<Clip> clips) {
    this.file = file;
    try (LineReader lines = LineReader.open(file)) {
      for (List<String> line = lines.readFields(); line != null; line = lines.readFields()) {
        if (line.size() != 2) {
          throw lines.error("expected an utterance and a speaker");
        }
        speakerOf.put(line.get(0), line.get(1));
      }
    }
    Map<String, List<Clip>> bySpeaker = new HashMap<>();
    for (Clip clip : clips) {
      String speaker = speakerOf.get(clip.id());
      if (speaker != null) {
        bySpeaker.computeIfAbsent(speaker, key -> new ArrayList<>()).add(clip);
      }
    }
    bySpeaker.forEach(
        (speaker, own) -> {
          stamps.put(speaker, new Lazy<>(() -> stampOfAll(own)));
          if (own.size() > 1) {
            moments.put(speaker, new Lazy<>(() -> byWidth(own)));
          }
        });
  }

  /** Whether the utterance has a speaker, and is the only one of that speaker. */
  boolean standsAlone(Clip clip) {
    return speakerOf.containsKey(clip.id()) && !moments.containsKey(speakerOf.get(clip.id()));
  }

  /** As {@link Utterance#stamp}. Through the moments, a clip depends on all of its speaker's. */
  String stamp(Clip clip) {
    Lazy<String> shared = stamps.get(speakerOf.get(clip.id()));
    return shared == null ? clip.stamp().get() : shared.get();
  }

  private static String stampOfAll(List<Clip> clips) {
    return Cache.fingerprint(
        clips.stream().map(clip -> clip.id() + " " + clip.stamp().get()).toList().toString());
  }

  AcousticScores scores(Clip clip, AcousticModel model) {
    Features features = clip.features().get();
    if (!model.normalizesBySpeaker(features)) {
      return model.scores(features, null);
    }
    String speaker = speakerOf.get(clip.id());
    if (speaker == null) {
      throw new QuerentException(file, "the utterance " + clip.id() + " has no speaker");
    }
    Lazy<Map<Integer, Moments>> shared = moments.get(speaker);
    return model.scores(features, shared == null ? null : shared.get().get(features.width()));
  }

  /** By width, so that features of a wrong one fail no utterance but their own. */
  private static Map<Integer, Moments> byWidth(List<Clip> clips) {
    Map<Integer, Moments> all = new HashMap<>();
    for (Clip clip : clips) {
      Features features;
      try {
        features = clip.features().get();
      } catch (QuerentException reportedInItsTurn) {
        continue;
      }
      Moments earlier = all.putIfAbsent(features.width(), new Moments(features));
      if (earlier != null) {
        earlier.add(features);
      }
    }
    return all;
  }
}
