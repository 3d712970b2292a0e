package org.querent.recipes;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.querent.wfst.Fst;
import org.querent.wfst.OpenFstFile;
import org.querent.wfst.Semiring;
import org.querent.wfst.ops.ArcSort;
import org.querent.wfst.ops.Compose;
import org.querent.wfst.ops.Determinize;
import org.querent.wfst.ops.Minimize;
import org.querent.wfst.ops.Push;
import org.querent.wfst.ops.RemoveEpsilons;
import org.querent.wfst.ops.ShortestPath;

/** Times each operation, from file to file, beside OpenFst's program for it. */
public final class OpenFstComparison {
  private final Path work;

  private OpenFstComparison(Path work) {
    this.work = work;
  }

  /** Takes a folder for scratch files that holds Kaldi's {@code G.fst} and {@code HCLG.fst}. */
  public static void main(String[] args) throws IOException, InterruptedException {
    OpenFstComparison c = new OpenFstComparison(Path.of(args[0]));
    System.out.println("| operation | states: ours, OpenFst's | ours | OpenFst | ratio |");
    System.out.println("|---|---|---|---|---|");
    c.compare("HCLG.fst", ArcSort::byOutput, "fstarcsort", "--sort_type=olabel", "HCLG.fst");
    c.compare("HCLG.fst", ShortestPath::shortestPath, "fstshortestpath", "HCLG.fst");
    c.compare(
        "HCLG.fst", f -> Push.push(f, Semiring.TROPICAL), "fstpush", "--push_weights", "HCLG.fst");
    c.compare(
        "HCLG.fst",
        f -> RemoveEpsilons.removeEpsilons(f, Semiring.TROPICAL),
        "fstrmepsilon",
        "HCLG.fst");
    c.compare("G.fst", f -> Compose.compose(f, f), "fstcompose", "left.fst", "G.fst");
    c.compare(
        "G.fst", f -> Determinize.determinize(f, Semiring.TROPICAL), "fstdeterminize", "G.fst");
    c.compare("G.fst", f -> Minimize.minimize(f, Semiring.TROPICAL), "fstminimize", "G.fst");
  }

  private void compare(String input, UnaryOperator<Fst> operation, String... command)
      throws IOException, InterruptedException {
    Path output = work.resolve("out.fst");
    long start = System.nanoTime();
    Fst result = operation.apply(OpenFstFile.read(work.resolve(input)).fst());
    new OpenFstFile(result).write(output, OpenFstFile.Layout.VECTOR);
    double ours = (System.nanoTime() - start) / 1e9;

    start = System.nanoTime();
    ProcessBuilder peer = new ProcessBuilder(command).directory(work.toFile()).inheritIO();
    if (peer.redirectOutput(output.toFile()).start().waitFor() != 0) {
      throw new IOException(command[0] + " failed");
    }
    double theirs = (System.nanoTime() - start) / 1e9;
    System.out.printf(
        Locale.ROOT,
        "| %s | %d, %d | %.2f s | %.2f s | %.2f |%n",
        String.join(" ", command),
        result.stateCount(),
        OpenFstFile.read(output).fst().stateCount(),
        ours,
        theirs,
        ours / theirs);
  }
}
