package org.querent.decoder.internal.lattice.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.results.StateTimes;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.kaldi.Location;
import org.querent.io.internal.kaldi.Specifier;
import org.querent.io.internal.kaldi.TableWriter;

/** Writes lattices. Any thread may {@link #encode}; one thread adds the results in order. */
public final class LatticeWriter {
  /** What is written. Kaldi's two kinds are binary unless the target starts with ark,t:. */
  public enum Kind {
    /** Kaldi's CompactLattice, with a word and a string of transition ids on each arc. */
    COMPACT,
    /** Kaldi's Lattice, with an arc for each frame. */
    STATE_LEVEL,
    /** HTK's standard lattice format. */
    SLF;

    /** SLF for a folder or a name that ends in .slf, and otherwise compact. */
    public static Kind of(String target) {
      return isFolder(target) || target.matches(".*\\.slf(\\.(gz|bz2|xz))?") ? SLF : COMPACT;
    }
  }

  /** What SLF holds beside the lattice: the names of words, and times in seconds. */
  public record Context(WordList words, WordAligner aligner, double frameSeconds) {}

  @FunctionalInterface
  private interface Sink {
    void add(String id, byte[] encoded) throws IOException;
  }

  private final String target;
  private final Kind kind;
  private final boolean binary;
  private final Context context;
  private final Sink sink;
  private BiConsumer<String, byte[]> copy = (id, encoded) -> {};
  private long count;

  private LatticeWriter(String target, Kind kind, Context context, Sink sink) {
    this.target = target;
    this.kind = kind;
    this.binary = !Specifier.parse(target).has("t");
    this.context = context;
    this.sink = sink;
  }

  /**
   * Lets {@code body} write to a file, {@code -} or a Kaldi specifier. A file appears whole when it
   * returns. SLF to a folder (one that exists, or a name that ends in a slash) makes ID.slf for
   * each lattice, and ID~2.slf and so on for an id that comes again.
   */
  public static void write(
      String target, Kind kind, Context context, Consumer<LatticeWriter> body) {
    if (kind != Kind.SLF) {
      TableWriter.write(
          target,
          table ->
              body.accept(
                  new LatticeWriter(
                      target,
                      kind,
                      context,
                      (id, bytes) -> table.add(id.replaceAll("[\\s\\p{Cntrl}]", "_"), bytes))));
      return;
    }
    Path path = Location.path(Specifier.parse(target).target());
    if (isFolder(target)) {
      Map<String, Integer> uses = new HashMap<>();
      Sink files =
          (id, bytes) -> {
            // An id comes from a file, and must not lead out of the folder.
            String name = id.replaceAll("[/\\\\:\\p{Cntrl}]", "_");
            // Some file systems ignore letter case.
            int use = uses.merge(name.toLowerCase(Locale.ROOT), 1, Integer::sum);
            name += use == 1 ? ".slf" : "~" + use + ".slf";
            AtomicOutput.stream(
                Files.createDirectories(path).resolve(Location.path(name)),
                out -> out.write(bytes));
          };
      body.accept(new LatticeWriter(target, kind, context, files));
    } else {
      AtomicOutput.stream(
          path,
          out -> body.accept(new LatticeWriter(target, kind, context, (id, b) -> out.write(b))));
    }
  }

  public byte[] encode(String id, Lattice lattice, Scales scales) {
    if (kind == Kind.SLF) {
      int[] frames = StateTimes.of(lattice, scales, context.aligner);
      return SlfEncoder.encode(
          id, lattice, context.words::name, scales, frames, context.frameSeconds);
    }
    context.words.useNumbers();
    KaldiLatticeEncoder encoder = new KaldiLatticeEncoder(lattice, kind == Kind.COMPACT);
    return binary ? encoder.binary() : encoder.text();
  }

  public void add(String id, byte[] encoded) {
    try {
      sink.add(id, encoded);
      copy.accept(id, encoded);
      count++;
    } catch (IOException e) {
      throw IoErrors.of(target, e);
    }
  }

  /** Also gives {@code listener} each lattice that is added from now on. */
  public void copyTo(BiConsumer<String, byte[]> listener) {
    copy = listener;
  }

  /** Throws if no lattice was added, so that a run that failed does not replace an older file. */
  public void requireSome() {
    if (count == 0) {
      throw new QuerentException(target, "not written, as there was no sound lattice");
    }
  }

  private static boolean isFolder(String target) {
    return target.endsWith("/")
        || Files.isDirectory(Location.path(Specifier.parse(target).target()));
  }
}
