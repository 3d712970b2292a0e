package org.querent.cli.internal.lattice;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.cli.Options;
import org.querent.acoustic.internal.audio.AudioFile;
import org.querent.acoustic.internal.input.Folders;
import org.querent.acoustic.internal.input.InputKind;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Command;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.UsageException;
import org.querent.cli.internal.output.Format;
import org.querent.cli.internal.output.TranscriptPrinter;
import org.querent.decoder.internal.lattice.format.LatticeWriter.Kind;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.KaldiInput;
import org.querent.io.internal.kaldi.Npz;
import org.querent.io.internal.kaldi.Specifier;

/** The options of commands that write lattices. */
public final class LatticeOutput {
  private static final Pattern JOB_OUTPUT = Pattern.compile("lat\\.[0-9]+\\.gz");

  /** A NumPy array, or an archive of matrices or audio. */
  private static final Pattern DECODER_INPUT =
      Pattern.compile("\\x93NUMPY|\\S++ ++(\\x00B[FDC]M|\\[|RIFF)");

  private static final int SNIFFED = 512;

  private LatticeOutput() {}

  /** Adds {@code --lattices} and {@code --lattice-format}. */
  public static Options addOptions(Options options) {
    return addFormatOption(
        options.addOption(
            Command.option(
                "lattices",
                "OUT",
                "write lattices, as in lat.gz, ark,t:lat.txt, all.slf or slf/")));
  }

  static Options addFormatOption(Options options) {
    return options.addOption(
        Command.option(
            "lattice-format", "NAME", "compact, state-level or slf (default: by the name)"));
  }

  /** The value of {@code --lattices}, after {@link #checkTarget}. */
  public static Optional<String> target(Arguments arguments, List<String> inputs) {
    Optional<String> target = arguments.text("lattices");
    if (target.isEmpty() && arguments.has("lattice-format")) {
      throw new UsageException("--lattice-format needs --lattices");
    }
    target.ifPresent(name -> checkTarget(name, inputs));
    return target;
  }

  /**
   * Refuses to replace what was probably meant as an input. If the name of the output is forgotten,
   * as in {@code --lattices *.wav} or {@code --lattices lat.*.gz}, the first input takes its place.
   */
  static void checkTarget(String target, List<String> inputs) {
    Path file = pathOf(target);
    if (!Files.isRegularFile(file)) {
      return;
    }
    if (holdsDecoderInput(file)
        || inputs.stream().anyMatch(input -> areJobsOfOneRun(file, pathOf(input)))) {
      throw new UsageException(
          file + " looks like an input, and lattices would replace it; name another output");
    }
  }

  private static Path pathOf(String table) {
    return Arguments.toPath(Specifier.parse(table).target());
  }

  private static boolean holdsDecoderInput(Path file) {
    String name = String.valueOf(file.getFileName());
    if (name.endsWith(".scp") || Folders.isInput(name, InputKind.AUDIO)) {
      return true;
    }
    try (KaldiInput in = KaldiInput.open(file)) {
      return AudioFile.isNext(in)
          || Npz.isNext(in)
          || DECODER_INPUT
              .matcher(new String(in.peek(SNIFFED), StandardCharsets.ISO_8859_1))
              .lookingAt();
    } catch (QuerentException unreadable) {
      return false;
    }
  }

  private static boolean areJobsOfOneRun(Path one, Path other) {
    return JOB_OUTPUT.matcher(String.valueOf(one.getFileName())).matches()
        && JOB_OUTPUT.matcher(String.valueOf(other.getFileName())).matches()
        && !one.equals(other)
        && one.resolveSibling("").equals(other.resolveSibling(""));
  }

  public static Kind kind(Arguments arguments, String target) {
    return arguments.choice("lattice-format", Kind.class).orElseGet(() -> Kind.of(target));
  }

  /** The format's printer, or a silent one if the lattices take standard output from it. */
  public static TranscriptPrinter printer(Arguments arguments, Format format, Console console) {
    boolean taken =
        arguments
            .text("lattices")
            .filter(to -> Specifier.parse(to).target().equals("-"))
            .isPresent();
    boolean diverted = arguments.text("output").filter(to -> !to.equals("-")).isPresent();
    return taken && !diverted ? (id, transcript) -> {} : format.printer(console);
  }
}
