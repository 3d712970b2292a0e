package org.querent.cli.internal.decode;

import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.input.Utterance;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.job.Job;
import org.querent.cli.internal.output.TranscriptPrinter;
import org.querent.decoder.Transcript;
import org.querent.decoder.internal.Decoder;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.lattice.format.LatticeWriter;
import org.querent.io.QuerentException;

/** Decodes utterances on several threads, and reports each in input order as soon as it can. */
final class Batch {
  private final Decoder decoder;
  private final Scales scales;
  private final TranscriptPrinter printer;
  private final Console console;
  private final Set<String> ids = new HashSet<>();
  private boolean warnedOfId;

  Batch(Decoder decoder, Scales scales, TranscriptPrinter printer, Console console) {
    this.decoder = decoder;
    this.scales = scales;
    this.printer = printer;
    this.console = console;
  }

  void run(Job job, Iterator<Utterance> utterances, int threads, @Nullable LatticeWriter lattices) {
    if (console.isTerminal()) {
      console.begin("decoding", 0);
    }
    job.forEach(
        utterances,
        utterance ->
            new Job.Input(
                utterance.source(), utterance.id(), utterance.stamp(), utterance.release()),
        threads,
        lattices,
        utterance -> decode(utterance, lattices));
  }

  /** Does the work, and returns the little that is left to do in order. */
  private Runnable decode(Utterance utterance, @Nullable LatticeWriter lattices) {
    try {
      Decoder.Result result = decoder.decodeChunks(utterance::read, utterance.source());
      Transcript transcript = result.transcript();
      if (lattices == null || result.lattice() == null) {
        return () -> print(utterance, transcript);
      }
      String key = TranscriptPrinter.asField(utterance.id());
      byte[] encoded = lattices.encode(key, result.lattice(), scales);
      return () -> {
        lattices.add(key, encoded);
        print(utterance, transcript);
      };
    } catch (QuerentException e) {
      return () -> console.error(String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      return () -> console.error(utterance.source() + ": " + Console.outOfMemory());
    }
  }

  private void print(Utterance utterance, Transcript transcript) {
    String id = utterance.id();
    if (!warnedOfId && !ids.add(TranscriptPrinter.asField(id))) {
      warnedOfId = true;
      console.warn(
          utterance.source()
              + ": an earlier input has the id '"
              + id
              + "' too; a wav.scp or another scp can give each its own");
    }
    printer.print(id, transcript);
  }
}
