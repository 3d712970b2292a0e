package org.querent.acoustic.internal.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.querent.acoustic.internal.audio.Recording;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.features.Features;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;
import org.querent.io.internal.kaldi.Location;

/** A Kaldi segments file: lines of utterance, recording, start, end and perhaps a channel. */
final class Segments {
  /** As in Kaldi, a segment may end this many seconds after its recording. */
  private static final double MAX_OVERSHOOT = 0.5;

  private static final double TO_THE_END = -1;

  private final Map<String, String> locations;
  private final int usualChannel;
  private final BiFunction<String, Integer, Recording> reader;
  private final Recordings recordings;

  /**
   * Cuts the recordings whose locations a wav.scp gives.
   *
   * @param usualChannel for the lines that name none
   * @param reader reads a channel of the audio at a location
   */
  Segments(
      Map<String, String> locations,
      int usualChannel,
      BiFunction<String, Integer, Recording> reader,
      Recordings recordings) {
    this.locations = locations;
    this.usualChannel = usualChannel;
    this.reader = reader;
    this.recordings = recordings;
  }

  List<Clip> read(Path file, Function<SampleStream, Features> frontEnd) {
    List<Clip> clips = new ArrayList<>();
    try (LineReader lines = LineReader.open(file)) {
      for (List<String> line = lines.readFields(); line != null; line = lines.readFields()) {
        List<String> fields = line;
        String source = file + ": " + fields.get(0);
        clips.add(
            new Clip(
                fields.get(0),
                source,
                () -> analyze(fields, source, frontEnd),
                () -> stamp(fields)));
      }
    }
    if (clips.isEmpty()) {
      throw new QuerentException(file, "the file is empty; remove it to decode whole recordings");
    }
    return clips;
  }

  private String stamp(List<String> fields) {
    return fields.size() < 2 ? "" : Location.stamp(locations.getOrDefault(fields.get(1), ""));
  }

  private Features analyze(
      List<String> fields, String source, Function<SampleStream, Features> frontEnd) {
    boolean hasChannel = fields.size() == 5 && fields.get(4).matches("[0-9]{1,4}");
    if (fields.size() != 4 && !hasChannel) {
      throw new QuerentException(
          source, "expected a recording, a start, an end and perhaps a channel");
    }
    double start = seconds(fields.get(2), source);
    double end = seconds(fields.get(3), source);
    if (!(start >= 0 && (end > start || end == TO_THE_END))) {
      throw new QuerentException(source, "a segment cannot run from " + start + " to " + end);
    }
    String location = locations.get(fields.get(1));
    if (location == null) {
      throw new QuerentException(source, "the recording " + fields.get(1) + " is not in wav.scp");
    }
    int channel = hasChannel ? Integer.parseInt(fields.get(4)) : usualChannel;
    return recordings.use(
        channel + " " + location,
        () -> reader.apply(location, channel),
        source,
        recording -> frontEnd.apply(cut(recording, start, end, source)));
  }

  private static SampleStream cut(Recording recording, double start, double end, String source) {
    double duration = (double) recording.length() / recording.rate();
    if (start >= duration || end > duration + MAX_OVERSHOOT) {
      throw new QuerentException(
          source, "the segment goes past the recording's " + duration + " s");
    }
    long last = end == TO_THE_END ? Long.MAX_VALUE : Math.round(end * recording.rate());
    return recording.stream(
        source, Math.round(start * recording.rate()), Math.min(last, recording.length()));
  }

  private static double seconds(String text, String source) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw new QuerentException(source, "expected a time in seconds, found " + text);
    }
  }
}
