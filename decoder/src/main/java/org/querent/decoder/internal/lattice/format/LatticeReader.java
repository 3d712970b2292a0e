package org.querent.decoder.internal.lattice.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.kaldi.KaldiInput;
import org.querent.io.internal.kaldi.Location;
import org.querent.io.internal.kaldi.Specifier;
import org.querent.io.internal.kaldi.TableReader;
import org.querent.wfst.internal.OpenFstHeader;

/**
 * The lattices of Kaldi archives and scripts, HTK files and folders of either, in order. Iterating
 * never fails: a fault becomes an entry that throws when it is loaded, and the rest is still read.
 */
public final class LatticeReader implements Iterator<LatticeReader.Entry>, AutoCloseable {
  /**
   * One lattice.
   *
   * @param scales what the file suggests, if anything
   * @param loader gives the lattice, which is not empty, once and on any thread. It throws a
   *     QuerentException for a fault of the file and a LatticeException for one of the lattice.
   */
  public record Entry(
      String source, String id, @Nullable Scales scales, Supplier<Lattice> loader) {}

  private final Deque<String> inputs;
  private final WordList words;
  private final double frameSeconds;
  private final boolean allowPipes;
  private @Nullable KaldiInput in;
  private @Nullable TableReader<KaldiLatticeParser> table;
  private String fileId = "";
  private int lattices;
  private @Nullable Entry next;

  /** Each input is a file, a folder, {@code -} or a Kaldi specifier such as {@code ark:file}. */
  public LatticeReader(
      List<String> inputs, WordList words, double frameSeconds, boolean allowPipes) {
    this.inputs = new ArrayDeque<>(inputs);
    this.words = words;
    this.frameSeconds = frameSeconds;
    this.allowPipes = allowPipes;
  }

  @Override
  public boolean hasNext() {
    while (next == null && (in != null || !inputs.isEmpty())) {
      try {
        if (in == null) {
          open(inputs.remove());
        } else {
          next = read(in);
          if (next == null) {
            close();
          }
        }
      } catch (QuerentException e) {
        close();
        next =
            new Entry(
                "",
                "",
                null,
                () -> {
                  throw e;
                });
      }
    }
    return next != null;
  }

  @Override
  public Entry next() {
    Entry entry = hasNext() ? next : null;
    if (entry == null) {
      throw new NoSuchElementException();
    }
    next = null;
    return entry;
  }

  private void open(String input) {
    Specifier specifier = Specifier.parse(input);
    Path path = Location.path(specifier.target());
    if (Files.isDirectory(path)) {
      openFolder(path);
      return;
    }
    KaldiInput opened = Location.open(specifier.target(), allowPipes);
    in = opened;
    lattices = 0;
    fileId = Inputs.stem(path);
    if (opened.peek() < 0) {
      throw new QuerentException(opened.name(), "the file is empty");
    }
    if (!OpenFstHeader.matches(opened.peek(4)) && !SlfParser.matches(opened)) {
      boolean script = TableReader.isScript(specifier, opened);
      table = new TableReader<>(opened, script, KaldiLatticeParser::new, allowPipes);
    }
  }

  /** A decoding folder of Kaldi's also holds logs and scores, so only some names are taken. */
  public static boolean isInput(String name) {
    return name.matches("(lat(\\.[0-9]+)?|[^.].*\\.(slf|lat|htk|ark))(\\.(gz|bz2|xz))?");
  }

  private void openFolder(Path folder) {
    List<String> files;
    try {
      files =
          AtomicOutput.list(folder).stream()
              .filter(file -> isInput(String.valueOf(file.getFileName())))
              .map(Path::toString)
              .toList();
    } catch (IOException e) {
      throw IoErrors.of(folder, e);
    }
    if (files.isEmpty()) {
      throw new QuerentException(folder, "the folder has no lat.N.gz, .slf, .lat or .ark file");
    }
    for (int i = files.size() - 1; i >= 0; i--) {
      inputs.addFirst(files.get(i));
    }
  }

  private @Nullable Entry read(KaldiInput from) {
    if (table != null) {
      TableReader.Entry<KaldiLatticeParser> row = table.next();
      return row == null ? null : kaldi(row.source(), row.key(), row::value);
    }
    String id = ++lattices == 1 ? fileId : fileId + "-" + lattices;
    if (OpenFstHeader.matches(from.peek(4))) {
      KaldiLatticeParser single = new KaldiLatticeParser(from);
      return kaldi(from.name(), id, () -> single);
    }
    if (!SlfParser.hasMore(from)) {
      return null;
    }
    SlfParser slf = new SlfParser(from, id);
    return new Entry(from.name(), slf.id(), slf.scales(), () -> slf.build(words, frameSeconds));
  }

  private Entry kaldi(String source, String id, Supplier<KaldiLatticeParser> parser) {
    return new Entry(
        source,
        id,
        null,
        () -> {
          Lattice lattice = parser.get().build();
          words.useNumbers();
          words.check(lattice);
          return lattice;
        });
  }

  @Override
  public void close() {
    KaldiInput open = in;
    in = null;
    table = null;
    if (open != null) {
      open.close();
    }
  }
}
