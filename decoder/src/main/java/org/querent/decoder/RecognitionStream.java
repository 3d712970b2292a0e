package org.querent.decoder;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.Audio;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.RateWarning;
import org.querent.acoustic.internal.StoredScores;
import org.querent.acoustic.internal.audio.BufferStream;
import org.querent.acoustic.internal.live.LiveAudio;
import org.querent.decoder.internal.Decoding;
import org.querent.decoder.internal.stream.Pauses;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.Matrix;

/**
 * Recognizes audio or scores as they arrive, for any length of time.
 *
 * <pre>{@code
 * try (RecognitionStream stream = recognizer.stream()) {
 *   for (Audio chunk : microphone) {
 *     stream.accept(chunk);
 *     show(stream.partial());
 *     if (stream.atEndpoint()) {
 *       save(stream.endUtterance());
 *     }
 *   }
 *   save(stream.finish());
 * }
 * }</pre>
 *
 * <p>The sizes of the chunks change no result. Scores give what {@link Recognizer#recognize(
 * AcousticScores)} gives for all of them at once, unless an utterance is ended in between. Times
 * count from the start of the stream.
 *
 * <p>One thread at a time may use a stream, and a recognizer serves any number of streams. Once a
 * stream has ended, or its search has thrown a {@link QuerentException}, each method but {@link
 * #close} throws an {@link IllegalStateException}.
 */
public final class RecognitionStream implements AutoCloseable {
  static final String SOURCE = "the stream";

  private final AcousticModel acoustics;
  private final RateWarning rateWarning;
  private final Decoding decoding;
  private @Nullable LiveAudio audio;
  private boolean hasScores;

  RecognitionStream(AcousticModel acoustics, RateWarning rateWarning, Decoding decoding) {
    this.acoustics = acoustics;
    this.rateWarning = rateWarning;
    this.decoding = decoding;
  }

  /**
   * Takes the next audio. The search stays a little behind it, by what the features look ahead.
   *
   * @throws IllegalArgumentException if an earlier chunk had another rate, or held scores
   */
  public void accept(Audio chunk) {
    decoding.requireUsable();
    require(!hasScores, "a stream of scores cannot take audio");
    if (audio == null) {
      rateWarning.check(SOURCE, chunk.sampleRate());
      audio = new LiveAudio(acoustics, SOURCE, chunk.sampleRate(), decoding::accept);
    }
    require(
        chunk.sampleRate() == audio.rate(),
        "the stream began at " + audio.rate() + " Hz, and this chunk has " + chunk.sampleRate());
    audio.accept(new BufferStream(SOURCE, chunk.samples(), chunk.sampleRate()));
  }

  /**
   * Takes the next frames of the caller's own acoustic model, with a column for each pdf or token.
   *
   * @throws IllegalArgumentException if an earlier chunk held audio
   */
  public void accept(AcousticScores chunk) {
    decoding.requireUsable();
    require(audio == null, "a stream of audio cannot take scores");
    hasScores = true;
    decoding.accept(acoustics.supplied(chunk, SOURCE));
  }

  /** As {@link #accept(AcousticScores)}, with a row for each frame. The rows are not kept. */
  public void accept(float[][] scores) {
    int width = scores.length == 0 ? 0 : scores[0].length;
    require(
        Arrays.stream(scores).allMatch(row -> row.length == width), "the rows differ in length");
    accept(new StoredScores(Matrix.of(scores, width)));
  }

  /**
   * The best guess at the present utterance. With {@link Mode#RESCORE} or minimum Bayes risk, its
   * words are not stable until the search is cut or ended.
   */
  public Partial partial() {
    return decoding.partial();
  }

  /** As {@link #atEndpoint(double)}, for a pause of half a second. */
  public boolean atEndpoint() {
    return atEndpoint(Pauses.ENDPOINT_PAUSE);
  }

  /**
   * Whether the present utterance has words and seems to be over. Ask at least every few tenths of
   * a second of input, since a pause is forgotten when speech goes on.
   *
   * @param pauseSeconds the silence that ends an utterance. After 20 seconds of speech less will
   *     do, and after 40 the answer is yes.
   */
  public boolean atEndpoint(double pauseSeconds) {
    require(pauseSeconds > 0, "the pause must be above 0");
    return decoding.atEndpoint(pauseSeconds);
  }

  /**
   * Ends the present utterance where the search is, and gives its result. The next one goes on from
   * its LM history.
   */
  public Transcript endUtterance() {
    return decoding.endUtterance().transcript();
  }

  /** Ends the stream, and gives the result of its last utterance, which may be empty. */
  public Transcript finish() {
    decoding.requireUsable();
    if (audio != null) {
      audio.finish();
    }
    Transcript last = endUtterance();
    close();
    return last;
  }

  /** Ends the stream without a result, and lets the next one reuse its memory. */
  @Override
  public void close() {
    decoding.close();
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
