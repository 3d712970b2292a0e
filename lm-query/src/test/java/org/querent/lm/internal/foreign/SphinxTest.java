package org.querent.lm.internal.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.Progress;
import org.querent.io.TestData;
import org.querent.lm.LoadOptions;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.table.PlainModel;

class SphinxTest {
  @TempDir Path folder;

  /** Lets Sphinx write a model as {@code bin} or {@code arpa}. */
  static Path convert(Path in, Path out, String format) throws IOException {
    Path program = TestData.program("sphinx_lm_convert");
    run(List.of(program.toString(), "-i", in.toString(), "-o", out.toString(), "-ofmt", format));
    return out;
  }

  static void run(List<String> command) throws IOException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes());
    assertEquals(0, process.onExit().join().exitValue(), output);
  }

  @Test
  void readsWhatSphinxWrote() throws IOException {
    Path binary = convert(SharedScores.file("model.arpa"), folder.resolve("model.bin"), "bin");
    // Sphinx's own listing shows the values after quantizing, to four places.
    PlainModel expected = PlainModel.ofArpa(convert(binary, folder.resolve("back.arpa"), "arpa"));
    assertThat(expected.ngrams().keySet())
        .hasSameSizeAs(PlainModel.ofArpa(SharedScores.file("model.arpa")).ngrams().keySet());
    expected.assertSameAs(
        PlainModel.of(Formats.ngrams(binary, LoadOptions.DEFAULT, Progress.NONE)), 1e-4);
  }

  @Test
  void readsAUnigramModel() throws IOException {
    String text = "\\data\\\nngram 1=3\n\n\\1-grams:\n-99 <s>\n-0.5 </s>\n-0.25 é\n\n\\end\\\n";
    Path arpa = Files.writeString(folder.resolve("unigram.arpa"), text);
    Path binary = convert(arpa, folder.resolve("unigram.bin"), "bin");
    PlainModel.ofArpa(arpa).assertSameAs(PlainModel.of(SphinxTrie.open(binary)), 1e-4);
  }

  /** This file's header counts bigrams that no pointer reaches. */
  @Test
  void followsPointersRatherThanCounts() {
    Path file = Path.of("/usr/share/pocketsphinx/model/en-us/en-us.lm.bin");
    TestData.require(Files.exists(file), "pocketsphinx-en-us is not installed");
    long[] counts = new long[4];
    SphinxTrie.open(file).forEach((ngram, length, probability, backoff) -> counts[length]++);
    assertThat(counts).containsExactly(0, 72547, 2051541, 1669625);
  }
}
