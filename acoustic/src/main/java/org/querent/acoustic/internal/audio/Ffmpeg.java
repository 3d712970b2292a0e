package org.querent.acoustic.internal.audio;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.KaldiInput;

/** The first sound track of any file that ffmpeg reads, as a stream of WAV. */
final class Ffmpeg extends InputStream {
  /** Names the program; the variable QUERENT_FFMPEG does so too. */
  private static final String PROPERTY = "querent.ffmpeg";

  private static final int MAX_COMPLAINT = 300;

  private final Process process;
  private final Thread listener = new Thread(this::listen, "ffmpeg");
  private final String name;
  private final String url;
  private final Consumer<QuerentException> doubts;
  private volatile String complaint = "";
  private boolean ended;

  private Ffmpeg(String program, Path file, String name, Consumer<QuerentException> doubts)
      throws IOException {
    this.name = name;
    this.doubts = doubts;
    url = "file:" + file.toAbsolutePath();
    List<String> command = new ArrayList<>(List.of(program));
    command.addAll(List.of("-nostdin -v error -threads 1 -protocol_whitelist file -i".split(" ")));
    command.add(url);
    command.addAll(List.of("-map 0:a:0 -map_metadata -1 -c:a pcm_f32le -f wav -".split(" ")));
    process = new ProcessBuilder(command).start();
    process.getOutputStream().close();
    listener.setDaemon(true);
    listener.start();
  }

  /** Converts {@code file}, which holds the content of {@code in}, until that is closed. */
  static AudioFile open(KaldiInput in, Path file, String kind, Consumer<QuerentException> doubts) {
    String program =
        System.getProperty(
            PROPERTY, Objects.requireNonNullElse(System.getenv("QUERENT_FFMPEG"), "ffmpeg"));
    Ffmpeg output;
    try {
      output = new Ffmpeg(program, file, in.name(), doubts);
    } catch (IOException e) {
      throw new QuerentException(
          in.name(),
          "reading "
              + kind
              + " needs "
              + program
              + ", which was not found; install it, or convert the file to WAV, FLAC or MP3");
    }
    in.closeWith(output);
    try {
      return new WavFile(new KaldiInput(output, in.name()));
    } catch (ForeignAudio e) {
      throw new QuerentException(in.name(), program + " wrote " + e.kind());
    }
  }

  /** Keeps the first line of its messages, and drains the rest so that it never waits. */
  private void listen() {
    try (InputStream messages = process.getErrorStream()) {
      String text = new String(messages.readNBytes(MAX_COMPLAINT), StandardCharsets.UTF_8);
      complaint =
          text.lines()
              .findFirst()
              .orElse("")
              .replace(url + ": ", "")
              .replaceAll("\\[[^]]* @ [^]]*] ", "");
      messages.transferTo(OutputStream.nullOutputStream());
    } catch (IOException closed) {
      // The reader has given up, and nobody will ask.
    }
  }

  @Override
  public int read() throws IOException {
    return checked(process.getInputStream().read());
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    return checked(process.getInputStream().read(buffer, offset, length));
  }

  private int checked(int result) throws IOException {
    if (result >= 0 || ended) {
      return result;
    }
    ended = true;
    try {
      int status = process.waitFor();
      listener.join();
      if (status != 0) {
        String cause = complaint.contains("matches no streams") ? "it has no sound" : complaint;
        throw new QuerentException(name, "this is not audio that ffmpeg can read: " + cause);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while ffmpeg ran");
    }
    if (!complaint.isEmpty()) {
      doubts.accept(new QuerentException(name, "it may be damaged; ffmpeg says: " + complaint));
    }
    return result;
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
