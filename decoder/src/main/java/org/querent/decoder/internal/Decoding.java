package org.querent.decoder.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.querent.acoustic.AcousticScores;
import org.querent.decoder.Partial;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticeException;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.search.SearchException;
import org.querent.decoder.internal.stream.LatticeChain;
import org.querent.decoder.internal.stream.PartialResult;
import org.querent.decoder.internal.stream.Pauses;
import org.querent.decoder.internal.stream.TranscriptChain;
import org.querent.io.Progress;
import org.querent.io.QuerentException;

/**
 * One input that is being decoded, as its scores arrive. A long one is searched in pieces, so that
 * memory does not grow with it. Where it is cut depends on the frames alone, and not on the chunks
 * that they came in or on what was asked in between.
 */
public final class Decoding implements AutoCloseable {
  /** More words than any LM looks back on. */
  private static final int CONTEXT = 16;

  /** The seconds between two looks for a place to cut. */
  private static final double CUT_STEP = 0.05;

  private final Pass pass;
  private final Pauses pauses;
  private final int pdfCount;
  private final int nbest;
  private final String source;
  private final Progress progress;
  private final Consumer<Pass> release;
  private final List<Lattice> lattices = new ArrayList<>();
  private TranscriptChain utterance;
  private float[] row = new float[0];
  private int[] context = new int[0];

  /** The frames before the present piece, and those in it. */
  private long earlierFrames;

  private int frames;

  /** The frames of silence that the earlier pieces ended with. */
  private long earlierSilence;

  /** False while the search works, and so for ever once it has failed. */
  private boolean usable = true;

  Decoding(
      Pass pass,
      Pauses pauses,
      int pdfCount,
      int nbest,
      String source,
      Progress progress,
      Consumer<Pass> release) {
    this.pass = pass;
    this.pauses = pauses;
    this.pdfCount = pdfCount;
    this.nbest = nbest;
    this.source = source;
    this.progress = progress;
    this.release = release;
    this.utterance = new TranscriptChain(nbest);
  }

  /** Searches the next frames. */
  public void accept(AcousticScores scores) {
    if (scores.frames() > 0 && scores.width() < pdfCount) {
      throw new QuerentException(
          source,
          "the scores have " + scores.width() + " columns, and the graph needs " + pdfCount);
    }
    if (row.length < scores.width()) {
      row = new float[scores.width()];
    }
    work(
        () -> {
          for (int frame = 0; frame < scores.frames(); frame++) {
            scores.logLikelihoods(frame, row);
            step();
          }
        });
  }

  /** The seconds of input so far. */
  public double seconds() {
    return pauses.seconds(earlierFrames + frames);
  }

  /** The utterance so far. */
  public Partial partial() {
    requireUsable();
    List<Word> stable = new ArrayList<>(utterance.words());
    LatticePath path = frames == 0 ? null : pass.partialPath();
    if (path == null || pauses.trailingFrames(path) == frames) {
      return new PartialResult(stable, List.of());
    }
    List<Word> words = TranscriptChain.moved(pass.words(path), pauses.seconds(earlierFrames));
    int settled = pass.stableWords(path);
    stable.addAll(words.subList(0, settled));
    return new PartialResult(stable, words.subList(settled, words.size()));
  }

  /** Whether words have been followed by a pause of {@code wanted} seconds, or gone on too long. */
  public boolean atEndpoint(double wanted) {
    requireUsable();
    if (frames == 0) {
      return false;
    }
    LatticePath path = pass.partialPath();
    boolean silent = pauses.trailingFrames(path) == frames;
    double start;
    if (!utterance.words().isEmpty()) {
      start = utterance.words().get(0).start();
    } else if (!silent && path.words().length > 0) {
      start = pauses.seconds(earlierFrames + path.wordFrames()[0]);
    } else {
      return false;
    }
    return Pauses.isPlaceToStop(
        pauses.seconds(silence(path)),
        wanted,
        seconds() - start - Pauses.LONG_UTTERANCE,
        silent ? () -> 0 : pass::costOfEnding);
  }

  /**
   * The result since the start or the last call. Later frames go on from its words and its time.
   */
  public Decoder.Result endUtterance() {
    work(
        () -> {
          if (frames > 0) {
            endPiece(earlierFrames > 0);
          }
        });
    Transcript transcript = utterance.join();
    Lattice lattice = lattices.isEmpty() ? null : LatticeChain.join(lattices);
    utterance = new TranscriptChain(nbest);
    lattices.clear();
    return new Decoder.Result(transcript, lattice);
  }

  /** Throws unless more input can be taken. */
  public void requireUsable() {
    if (!usable) {
      throw new IllegalStateException("the stream has ended or failed");
    }
  }

  /** Hands the search back. One that failed may have stopped while growing its arrays. */
  @Override
  public void close() {
    if (usable) {
      usable = false;
      release.accept(pass);
    }
  }

  /** A cut waits for the frame after it, so that no piece is empty. */
  private void step() {
    if (isTimeToCut()) {
      endPiece(true);
    }
    if (frames == 0) {
      pass.begin(context);
    }
    pass.step(row);
    frames++;
  }

  /** Once an utterance has proved long, each pause is a cut, as a sentence may begin there. */
  private boolean isTimeToCut() {
    double overdue = frames * pauses.frameShift() - Pauses.EARLIEST_CUT;
    if (frames == 0
        || (overdue < 0 && utterance.isEmpty())
        || frames % Math.max(1, Math.round(CUT_STEP / pauses.frameShift())) != 0) {
      return false;
    }
    long silence = silence(pass.partialPath());
    return silence >= frames
        ? overdue >= 0
        : Pauses.isPlaceToStop(
            pauses.seconds(silence), Pauses.CUT_PAUSE, overdue, pass::costOfEnding);
  }

  /** The frames of silence up to now. */
  private long silence(LatticePath partial) {
    int trailing = pauses.trailingFrames(partial);
    return trailing == frames ? earlierSilence + frames : trailing;
  }

  /** Only a part of the input, unlike all of it, need not hold a sentence. */
  private void endPiece(boolean isPart) {
    earlierSilence = silence(pass.partialPath());
    Pass.Outcome outcome =
        isPart && earlierSilence >= frames && !pass.hasPromised()
            ? pass.endInSilence()
            : pass.end(place(), progress);
    utterance.add(outcome.transcript(), pauses.seconds(earlierFrames));
    if (outcome.lattice() != null) {
      lattices.add(outcome.lattice());
    }
    int[] words = IntStream.concat(IntStream.of(context), IntStream.of(outcome.words())).toArray();
    context = Arrays.copyOfRange(words, Math.max(0, words.length - CONTEXT), words.length);
    earlierFrames += frames;
    frames = 0;
  }

  private void work(Runnable job) {
    requireUsable();
    usable = false;
    try {
      job.run();
    } catch (SearchException | LatticeException e) {
      throw new QuerentException(place(), String.valueOf(e.getMessage()));
    }
    usable = true;
  }

  /** The search counts frames from the start of its piece. */
  private String place() {
    return earlierFrames == 0 ? source : source + " (from frame " + earlierFrames + " on)";
  }
}
