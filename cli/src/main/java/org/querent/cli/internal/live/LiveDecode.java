package org.querent.cli.internal.live;

import static org.querent.cli.internal.Command.flag;
import static org.querent.cli.internal.Command.option;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.commons.cli.Options;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.RateWarning;
import org.querent.acoustic.internal.audio.AudioFile;
import org.querent.acoustic.internal.audio.BufferStream;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.input.Utterances;
import org.querent.acoustic.internal.live.LiveAudio;
import org.querent.acoustic.internal.live.RawAudio;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.UsageException;
import org.querent.cli.internal.output.Format;
import org.querent.decoder.internal.Decoder;
import org.querent.decoder.internal.Decoding;
import org.querent.decoder.internal.stream.Pauses;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.kaldi.KaldiInput;

/**
 * {@code querent decode --live}: prints words while audio is still arriving.
 *
 * @param rate of raw audio, if it is not the model's
 * @param endpoint the seconds of silence that end an utterance
 */
public record LiveDecode(Path input, Optional<Integer> rate, double endpoint) {
  private static final int BLOCK = 1 << 12;

  public static Options addTo(Options options) {
    return options
        .addOption(flag("live", "decode one pipe of raw or WAV audio as it arrives, to JSON lines"))
        .addOption(option("rate", "HZ", "of raw 16-bit mono audio (default: the model's)"))
        .addOption(option("endpoint", "SECONDS", "the pause that ends a live utterance (0.5)"));
  }

  /** Checks the call; empty without {@code --live}. */
  public static Optional<LiveDecode> from(Arguments arguments) {
    if (!arguments.has("live")) {
      for (String option : List.of("rate", "endpoint")) {
        if (arguments.has(option)) {
          throw new UsageException("--" + option + " is for --live");
        }
      }
      return Optional.empty();
    }
    for (String option : List.of("features", "scores", "lattices", "serve", "output")) {
      if (arguments.has(option)) {
        throw new UsageException("--live does not go with --" + option);
      }
    }
    return Optional.of(
        new LiveDecode(
            arguments.paths(1, 1).get(0),
            arguments.integer("rate", SampleStream.MIN_RATE, SampleStream.MAX_RATE),
            arguments.positive("endpoint").orElse(Pauses.ENDPOINT_PAUSE)));
  }

  /** Reads the input to its end. */
  public void run(
      Decoder decoder, AcousticModel model, int channel, Format format, Console console) {
    String name = Inputs.name(input);
    // Samples can look like any compression or encoding, so they are taken as they are.
    try (KaldiInput in = new KaldiInput(Inputs.openRaw(input), name);
        Decoding decoding = decoder.open(name)) {
      SampleStream sound = open(in, model, channel, console);
      new RateWarning(model, console).check(name, sound.rate());
      LiveReport report = new LiveReport(Utterances.idOf(input), decoding, format, console);
      LiveAudio audio =
          new LiveAudio(
              model,
              name,
              sound.rate(),
              scores -> {
                decoding.accept(scores);
                if (decoding.atEndpoint(endpoint)) {
                  report.utterance(false);
                } else {
                  report.partial();
                }
              });
      feed(sound, audio, console);
      audio.finish();
      report.utterance(true);
    } catch (IOException e) {
      throw IoErrors.of(name, e);
    }
  }

  private SampleStream open(KaldiInput in, AcousticModel model, int channel, Console console) {
    if (in.peek() < 0) {
      throw new QuerentException(in.name(), "it ended before any audio came");
    }
    if (!RawAudio.hasHeader(in)) {
      if (channel > 0) {
        throw new QuerentException(in.name(), "raw audio is mono, and has no channel " + channel);
      }
      return new RawAudio(in, rate.orElseGet(model::sampleRate));
    }
    SampleStream file = AudioFile.open(in, channel, console);
    if (rate.isPresent() && rate.get() != file.rate()) {
      console.warn(in.name() + ": its header says " + file.rate() + " Hz, so --rate is not used");
    }
    return file;
  }

  /** Audio that breaks off is an error, and still gives its words. */
  private static void feed(SampleStream sound, LiveAudio audio, Console console) {
    float[] samples = new float[BLOCK];
    while (true) {
      int count = -1;
      try {
        count = sound.read(samples, 0, samples.length);
      } catch (QuerentException e) {
        console.error(String.valueOf(e.getMessage()));
      }
      if (count < 0) {
        return;
      }
      for (int i = 0; i < count; i++) {
        samples[i] /= SampleStream.FULL_SCALE;
      }
      audio.accept(
          new BufferStream(sound.name(), FloatBuffer.wrap(samples, 0, count), sound.rate()));
    }
  }
}
