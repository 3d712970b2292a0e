package org.querent.acoustic.internal.input;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.RateWarning;
import org.querent.acoustic.internal.StoredScores;
import org.querent.acoustic.internal.audio.AudioFile;
import org.querent.acoustic.internal.audio.Recording;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.live.LongAudio;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.kaldi.KaldiInput;
import org.querent.io.internal.kaldi.Location;
import org.querent.io.internal.kaldi.Matrix;
import org.querent.io.internal.kaldi.MatrixReader;
import org.querent.io.internal.kaldi.Npy;
import org.querent.io.internal.kaldi.Npz;
import org.querent.io.internal.kaldi.ScriptLine;
import org.querent.io.internal.kaldi.Specifier;
import org.querent.io.internal.kaldi.TableReader;

/**
 * The utterances in the inputs of a command line, in order: audio files, NumPy's files, folders,
 * standard input, and Kaldi's archives and scripts. Iterating never fails: an input that cannot be
 * read becomes an utterance whose {@link Utterance#scores} throws.
 */
public final class Utterances implements Iterator<Utterance>, AutoCloseable {
  private static final int SNIFFED = 1 << 12;

  /** Stricter than for other scripts, so that a transcript is not taken for one. */
  private static final Pattern WAV_SCRIPT_LINE =
      Pattern.compile(
          "(?i)\\s*\\S++[ \\t][\\t\\P{Cntrl}]*("
              + Folders.AUDIO_ENDING
              + "(:[0-9]+)?|\\.ark:[0-9]+|\\|)[ \\t]*(?:[\\r\\n]|\\z)");

  private static final Pattern AUDIO_TABLE =
      Pattern.compile("(?s)[^\\s\\p{Cntrl}]++ (RIFF....WAVE|fLaC)");
  private static final Pattern MATRIX_TABLE = Pattern.compile("\\S++ ++(\0B[FDC]M|\\[\\s)");
  private static final Pattern TEXT_MATRIX = Pattern.compile("\\s*+\\[\\s");

  /** As NumPy's savetxt writes them. They would be taken for the lines of a script. */
  private static final Pattern BARE_NUMBERS =
      Pattern.compile("\\s*+(-?[0-9][-+.0-9eE]*+[ \\t,]++){3}");

  private final InputKind kind;
  private final AcousticModel model;
  private final boolean allowPipes;
  private final Progress progress;
  private final Deque<String> inputs;
  private final Deque<Utterance> ready = new ArrayDeque<>();
  private final RateWarning rateWarning;
  private final AtomicBoolean warnedOfShape = new AtomicBoolean();
  private final Recordings recordings = new Recordings();
  private int channel = AudioFile.MIXED;
  private @Nullable Archive archive;

  /**
   * Opens nothing yet.
   *
   * @param allowPipes whether a script may run commands
   */
  public Utterances(
      List<String> inputs,
      InputKind kind,
      AcousticModel model,
      boolean allowPipes,
      Progress progress) {
    this.inputs = new ArrayDeque<>(inputs);
    this.kind = kind;
    this.model = model;
    this.allowPipes = allowPipes;
    this.progress = progress;
    rateWarning = new RateWarning(model, progress);
  }

  /** Takes this channel of the audio, counted from 0, and not the mean of all. Call it first. */
  public Utterances channel(int chosen) {
    channel = chosen;
    return this;
  }

  @Override
  public boolean hasNext() {
    while (ready.isEmpty() && (archive != null || !inputs.isEmpty())) {
      Archive open = archive;
      String input = open != null ? open.in().name() : inputs.remove();
      try {
        if (open == null) {
          start(input);
        } else {
          Optional.ofNullable(open.reader().get()).ifPresentOrElse(ready::add, this::closeArchive);
        }
      } catch (QuerentException e) {
        ready.add(Utterance.failed(input, e));
      }
    }
    return !ready.isEmpty();
  }

  @Override
  public Utterance next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.remove();
  }

  @Override
  public void close() {
    recordings.close();
    closeArchive();
  }

  private void closeArchive() {
    Archive open = archive;
    archive = null;
    if (open != null) {
      open.in().close();
    }
  }

  private void start(String input) {
    Specifier specifier = Specifier.parse(input);
    Path path = Location.path(specifier.target());
    if (Files.isDirectory(path) && !input.isEmpty()) {
      List<String> files = Folders.inputs(path, kind);
      for (int i = files.size() - 1; i >= 0; i--) {
        inputs.addFirst(files.get(i));
      }
      return;
    }
    KaldiInput in =
        Files.exists(path) ? KaldiInput.open(path) : Location.open(specifier.target(), allowPipes);
    try {
      if (in.peek() < 0) {
        throw new QuerentException(in.name(), "the file is empty");
      }
      if (kind != InputKind.AUDIO && Npz.isNext(in)) {
        archive = Archive.numPy(in, idOf(path), this::score);
      } else if (isSingle(specifier, in)) {
        ready.add(single(path, in).releasedBy(in::close));
      } else if (TableReader.isScript(specifier, in)) {
        readScript(path, in);
      } else if (kind == InputKind.AUDIO) {
        archive =
            Archive.kaldi(
                in,
                wav -> new Recording(open(wav)),
                (sound, source) ->
                    model.scores(analyze(sound.stream(source, 0, sound.length())), null));
      } else {
        archive = Archive.kaldi(in, MatrixReader.INSTANCE, this::score);
      }
    } catch (QuerentException e) {
      in.close();
      throw e;
    }
  }

  /** Whether the input is one utterance and not a table. */
  private boolean isSingle(Specifier specifier, KaldiInput in) {
    String head = new String(in.peek(SNIFFED), StandardCharsets.ISO_8859_1);
    if (kind != InputKind.AUDIO) {
      if (AudioFile.isNext(in)) {
        throw new QuerentException(in.name(), "this is audio; leave out --features and --scores");
      }
      if (BARE_NUMBERS.matcher(head).lookingAt()) {
        throw new QuerentException(
            in.name(), "a text matrix needs [ before its rows and ] after them; .npy is read too");
      }
      return Npy.isNext(in) || in.peek() == 0 || TEXT_MATRIX.matcher(head).lookingAt();
    }
    if (Npy.isNext(in) || Npz.isNext(in) || MATRIX_TABLE.matcher(head).lookingAt()) {
      throw new QuerentException(in.name(), "this is not audio; add --features or --scores");
    }
    return AudioFile.isNext(in)
        || (specifier.options().isEmpty()
            && !specifier.target().endsWith(".scp")
            && !AUDIO_TABLE.matcher(head).lookingAt()
            && !WAV_SCRIPT_LINE.matcher(head).lookingAt());
  }

  /** The utterance takes over the open input, since a pipe cannot be opened twice. */
  private Utterance single(Path path, KaldiInput in) {
    if (kind == InputKind.AUDIO) {
      return new Utterance(
          idOf(path),
          in.name(),
          () -> {
            try (in) {
              return model.scores(analyze(open(in)), null);
            }
          },
          sink -> {
            try (in) {
              stream(in, sink);
            }
          });
    }
    return new Utterance(
        idOf(path),
        in.name(),
        () -> {
          try (in) {
            in.readHeader();
            return score(MatrixReader.INSTANCE.read(in), in.name());
          }
        });
  }

  /** The id of a file that holds one utterance. */
  public static String idOf(Path path) {
    return Inputs.isStandard(path) ? "stdin" : Inputs.stem(path);
  }

  /** Scores audio of any length in chunks. */
  private SampleStream stream(KaldiInput in, Consumer<AcousticScores> sink) {
    SampleStream audio = open(in);
    rateWarning.check(audio.name(), audio.rate());
    LongAudio.score(model, audio, sink);
    return audio;
  }

  /** A script's lines are small, and speakers and segments need them all at once. */
  private void readScript(Path path, KaldiInput in) {
    List<Clip> clips = new ArrayList<>();
    Map<String, String> locations = new HashMap<>();
    Map<Clip, ScriptLine> wholeFiles = new HashMap<>();
    String ambiguous = null;
    try (in) {
      for (ScriptLine line = ScriptLine.next(in); line != null; line = ScriptLine.next(in)) {
        ScriptLine entry = line;
        String earlier = locations.put(entry.key(), entry.location());
        ambiguous = earlier == null || earlier.equals(entry.location()) ? ambiguous : entry.key();
        Supplier<String> stamp = () -> Location.stamp(entry.location());
        if (kind == InputKind.SCORES) {
          ready.add(
              new Utterance(entry.key(), entry.source(), () -> score(matrix(entry), entry.source()))
                  .stampedBy(stamp));
        } else {
          clips.add(new Clip(entry.key(), entry.source(), () -> features(entry), stamp));
          wholeFiles.put(clips.get(clips.size() - 1), entry);
        }
      }
    }
    boolean inFolder = Files.isRegularFile(path) && kind != InputKind.SCORES;
    Path segments = path.resolveSibling("segments");
    if (inFolder && kind == InputKind.AUDIO && path.endsWith("wav.scp") && Files.exists(segments)) {
      if (ambiguous != null) {
        throw new QuerentException(
            path, ambiguous, "two recordings have this id, so segments cannot tell them apart");
      }
      clips =
          new Segments(locations, channel, this::recording, recordings)
              .read(segments, this::analyze);
    }
    Path utt2spk = path.resolveSibling("utt2spk");
    Speakers speakers = inFolder && Files.exists(utt2spk) ? new Speakers(utt2spk, clips) : null;
    for (Clip clip : clips) {
      Supplier<AcousticScores> scores =
          speakers == null
              ? () -> model.scores(clip.features().get(), null)
              : () -> speakers.scores(clip, model);
      ScriptLine file = kind == InputKind.AUDIO ? wholeFiles.get(clip) : null;
      Utterance utterance =
          file != null && (speakers == null || speakers.standsAlone(clip))
              ? new Utterance(
                  clip.id(),
                  clip.source(),
                  scores,
                  sink -> file.read(wav -> stream(wav, sink), allowPipes))
              : new Utterance(clip.id(), clip.source(), scores);
      ready.add(utterance.stampedBy(speakers == null ? clip.stamp() : () -> speakers.stamp(clip)));
    }
  }

  private SampleStream open(KaldiInput in) {
    return AudioFile.open(in, channel, progress);
  }

  private Recording recording(String location, int chosen) {
    try (KaldiInput in = Location.open(location, allowPipes)) {
      return Recording.spilling(AudioFile.open(in, chosen, progress));
    }
  }

  private Matrix matrix(ScriptLine line) {
    return line.read(MatrixReader.INSTANCE, allowPipes);
  }

  private Features features(ScriptLine line) {
    return kind == InputKind.AUDIO
        ? line.read(in -> analyze(open(in)), allowPipes)
        : Features.of(matrix(line), line.source());
  }

  private Features analyze(SampleStream audio) {
    rateWarning.check(audio.name(), audio.rate());
    return model.features(audio);
  }

  private AcousticScores score(Matrix matrix, String source) {
    if (kind != InputKind.SCORES) {
      return model.scores(Features.of(matrix, source), null);
    }
    boolean turn = model.isTransposed(matrix);
    if (turn && !warnedOfShape.getAndSet(true)) {
      progress.warn(source + ": the scores have a column for each frame, and are read transposed");
    }
    return model.supplied(new StoredScores(turn ? matrix.transposed() : matrix), source);
  }
}
