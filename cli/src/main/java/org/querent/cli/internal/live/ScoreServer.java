package org.querent.cli.internal.live;

import static org.querent.cli.internal.Command.flag;

import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.StoredScores;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.UsageException;
import org.querent.cli.internal.output.EventPrinter;
import org.querent.decoder.Partial;
import org.querent.decoder.Transcript;
import org.querent.decoder.internal.Decoder;
import org.querent.decoder.internal.Decoding;
import org.querent.decoder.internal.stream.Pauses;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.KaldiInput;
import org.querent.io.internal.kaldi.Matrix;
import org.querent.io.internal.kaldi.MatrixReader;
import org.querent.io.internal.kaldi.Npy;

/**
 * {@code querent decode --serve}: answers each {@link Request} on standard input with one line on
 * standard output. A request that fails gets an error as its answer, and the next is served.
 */
public final class ScoreServer {
  private static final String INPUT = "standard input";

  /** An utterance whose last chunk is still to come. */
  private record Open(String id, Decoding decoding) {}

  private final Function<Map<String, Float>, Decoder> decoders;
  private final AcousticModel model;
  private final EventPrinter events;
  private @Nullable Open open;

  /** {@code decoders} gives the decoder for the hot words of a request. */
  public ScoreServer(
      Function<Map<String, Float>, Decoder> decoders, AcousticModel model, Console console) {
    this.decoders = decoders;
    this.model = model;
    this.events = new EventPrinter(console);
  }

  public static Options addTo(Options options) {
    return options
        .addOption(flag("serve", "decode scores that a program sends on standard input"))
        .addOption(flag("confidences", "with --serve: give them, which takes more time"));
  }

  /** Whether the call has {@code --serve}, after checking it. */
  public static boolean isWanted(Arguments arguments) {
    if (!arguments.has("serve")) {
      if (arguments.has("confidences")) {
        throw new UsageException("--confidences is for --serve; use --format json or ctm");
      }
      return false;
    }
    for (String option : List.of("features", "format", "lattices", "output")) {
      if (arguments.has(option)) {
        throw new UsageException("--serve does not go with --" + option);
      }
    }
    return true;
  }

  /** Serves until the input ends. */
  public void run(InputStream requests) {
    events.ready(model.pdfCount(), model.frameShift());
    KaldiInput in = new KaldiInput(requests, INPUT);
    for (long count = 1; in.skipSpace() >= 0; count++) {
      Request request = Request.parse(String.valueOf(in.readLine()), INPUT, "request " + count);
      String source = request.id().isEmpty() ? "request " + count : request.id();
      Payload payload = new Payload(in, request.bytes());
      Runnable answer;
      try {
        answer = serve(request, source, new KaldiInput(payload, source));
      } catch (QuerentException e) {
        answer = failure(request, String.valueOf(e.getMessage()));
      } catch (OutOfMemoryError e) {
        answer = failure(request, source + ": " + Console.outOfMemory());
      }
      // A client may write all of a request before it reads.
      payload.drain();
      answer.run();
    }
  }

  private Runnable serve(Request request, String source, KaldiInput payload) {
    if (request.fault() != null) {
      throw new QuerentException(source, request.fault());
    }
    if (open == null || !open.id().equals(request.id())) {
      abandon();
      open = new Open(request.id(), decoders.apply(request.hotwords()).open(source));
    }
    Decoding decoding = open.decoding();
    if (request.bytes() > 0) {
      decoding.accept(scores(payload));
    }
    double seconds = decoding.seconds();
    if (request.more()) {
      Partial partial = decoding.partial();
      boolean endpoint = decoding.atEndpoint(Pauses.ENDPOINT_PAUSE);
      return () -> events.partial(request.id(), seconds, partial, endpoint);
    }
    Transcript transcript = decoding.endUtterance().transcript();
    abandon();
    return () -> events.result(request.id(), seconds, transcript);
  }

  private AcousticScores scores(KaldiInput payload) {
    if (!Npy.isNext(payload)) {
      throw new QuerentException(payload.name(), "the scores are not an array in .npy form");
    }
    Matrix matrix = MatrixReader.INSTANCE.read(payload);
    return model.supplied(
        new StoredScores(model.isTransposed(matrix) ? matrix.transposed() : matrix),
        payload.name());
  }

  private Runnable failure(Request request, String message) {
    abandon();
    return () -> events.error(request.id(), message);
  }

  private void abandon() {
    if (open != null) {
      open.decoding().close();
      open = null;
    }
  }
}
