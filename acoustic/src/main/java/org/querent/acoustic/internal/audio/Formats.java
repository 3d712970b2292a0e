package org.querent.acoustic.internal.audio;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.KaldiInput;
import org.querent.io.internal.kaldi.Spool;

/** Chooses the reader of a sound file by its first bytes, and ffmpeg where there is none. */
final class Formats {
  /** A header that turns out to be foreign within this many bytes can be read again from a pipe. */
  private static final int HEAD = 1 << 12;

  private static final int MAGIC = 12;

  private static final List<Map.Entry<Pattern, Function<KaldiInput, AudioFile>>> READERS =
      List.of(
          Map.entry(magic("R(IFF|IFX|F64)|BW64"), WavFile::new),
          Map.entry(magic("fLaC"), FlacFile::new),
          Map.entry(magic("FORM....AIF[FC]"), AiffFile::new),
          Map.entry(magic("NIST_1A\\s"), SphereFile::new),
          Map.entry(magic("OggS\0"), VorbisFile::new));

  /** Only to name them in a message. */
  private static final List<Map.Entry<Pattern, String>> FOREIGN =
      List.of(
          Map.entry(magic("....ftyp"), "MP4 or M4A"),
          Map.entry(magic("\032\105\337\243"), "WebM or Matroska"),
          Map.entry(magic("\377[\360\361\370\371]"), "AAC"),
          Map.entry(magic("\377[\340-\377]"), "this kind of MPEG audio"),
          Map.entry(magic("\060\046\262\165"), "WMA"),
          Map.entry(magic("#!AMR"), "AMR"),
          Map.entry(magic("caff"), "CAF"),
          Map.entry(magic("\\.snd"), "Sun audio"));

  private static final Pattern BINARY = Pattern.compile("[\0-\010\016-\037]");

  private Formats() {}

  private static Pattern magic(String bytes) {
    return Pattern.compile(bytes, Pattern.DOTALL);
  }

  private static String text(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  private static <T> @Nullable T find(List<Map.Entry<Pattern, T>> table, KaldiInput in) {
    String head = text(in.peek(MAGIC));
    for (Map.Entry<Pattern, T> entry : table) {
      if (entry.getKey().matcher(head).lookingAt()) {
        return entry.getValue();
      }
    }
    return null;
  }

  static boolean isNext(KaldiInput in) {
    return find(READERS, in) != null || Id3.isNext(in) || Mp3Frames.isNext(in);
  }

  static AudioFile open(KaldiInput in, boolean embedded, Consumer<QuerentException> doubts) {
    if (in.peek() < 0) {
      throw new QuerentException(in.name(), "the file is empty");
    }
    boolean tagged = Id3.skip(in);
    long start = in.position();
    byte[] head = in.peek(HEAD);
    try {
      AudioFile file = openOwn(in, tagged);
      if (embedded && !(file instanceof PcmFile || file instanceof FlacFile)) {
        throw new QuerentException(in.name(), "only WAV and FLAC can lie inside an archive");
      }
      return file;
    } catch (ForeignAudio foreign) {
      long taken = in.position() - start;
      if (embedded || (in.plainFile() == null && taken > head.length)) {
        throw new QuerentException(
            in.name(), foreign.kind() + " cannot be read from here; convert it to WAV or FLAC");
      }
      byte[] header = Arrays.copyOf(head, (int) Math.min(taken, head.length));
      return Ffmpeg.open(in, Spool.of(in, header), foreign.kind(), doubts);
    }
  }

  private static AudioFile openOwn(KaldiInput in, boolean tagged) {
    Function<KaldiInput, AudioFile> reader = find(READERS, in);
    if (reader != null) {
      return reader.apply(in);
    }
    if (Mp3Frames.isNext(in)) {
      return new Mp3File(in);
    }
    String kind = find(FOREIGN, in);
    if (kind != null) {
      throw new ForeignAudio(kind);
    }
    if (tagged && Mp3Frames.isNear(in)) {
      return new Mp3File(in);
    }
    if (in.peek() < 0) {
      throw new QuerentException(in.name(), "the file is cut short");
    }
    // Text stays away from ffmpeg, which would take it for a playlist and open what it names.
    if (!BINARY.matcher(text(in.peek(HEAD))).find()) {
      throw new QuerentException(in.name(), "this is text, not audio");
    }
    throw new ForeignAudio("an unknown format");
  }
}
