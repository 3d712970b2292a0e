package org.querent.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.io.TestData;
import org.querent.lm.LanguageModels;

class LmPruneAndMixTest {
  @TempDir Path folder;
  private Path cats;
  private Path dogs;

  @BeforeEach
  void writeTwoUnigramModels() throws IOException {
    String model = "\\data\\\nngram 1=3\n\\1-grams:\n-99 <s>\n-0.30103 </s>\n-0.30103 W\n\\end\\\n";
    cats = Files.writeString(folder.resolve("cats.arpa"), model.replace("W", "cat"));
    dogs = Files.writeString(folder.resolve("dogs.arpa"), model.replace("W", "dog"));
  }

  @Test
  void prunesToATenthByDefault() throws IOException {
    Path out = folder.resolve("small.arpa");
    Call call = querent("lm", "prune", TestData.shared("kenlm/G.carpa"), out);
    assertEquals(0, call.status(), call.err());
    assertThat(ngrams(out) - 3404)
        .isBetween(1L, (ngrams(TestData.shared("kenlm/model.arpa")) - 3404) / 10);
  }

  @Test
  void prunesToOurFormat() {
    Path out = folder.resolve("small.qlm");
    Call call = querent("lm", "prune", TestData.shared("kenlm/trie.bin"), out, "--order", 2);
    assertEquals(0, call.status(), call.err());
    assertEquals(2, LanguageModels.open(out).order());
  }

  @Test
  void tunesToTheSharesOfTheText() throws IOException {
    Path text = Files.writeString(folder.resolve("dev.txt"), "cat cat dog\n\n<s> cat emu </s>\n");
    Path out = folder.resolve("mixed.arpa");
    Call call = querent("lm", "mix", "--tune", text, cats, "--lm", dogs, "--output", out);
    assertEquals("0.750000,0.250000\n", call.out(), call.err());
    assertThat(call.err()).contains("on 5 words, of which no model knows 1");
    String cat = Files.readAllLines(out).stream().filter(l -> l.endsWith("cat")).findFirst().get();
    assertEquals(Math.log10(0.375), Double.parseDouble(cat.split("\t")[0]), 1e-5);
  }

  @Test
  void refusesATextWithNoKnownWord() throws IOException {
    Call call =
        querent("lm", "mix", "--tune", Files.writeString(folder.resolve("t"), "CAT"), cats, dogs);
    assertEquals(1, call.status());
    assertThat(call.err()).contains("no word that one of the models knows");
  }

  @Test
  void aModelWithoutUnkGainsNone() throws IOException {
    Path out = folder.resolve("out.arpa");
    assertEquals(0, querent("lm", "mix", cats, dogs, "--output", out).status());
    assertThat(out).content().contains("cat", "dog").doesNotContain("<unk>");
    Files.writeString(cats, trigrams("-0.2"));
    assertEquals(0, querent("lm", "prune", cats, out, "--order", 1).status());
    assertThat(out).content().contains("ngram 1=3").doesNotContain("<unk>");
  }

  @Test
  void whatIsPrunedFromAModelThatIsNotNormalizedCanBeRead() throws IOException {
    Path out = folder.resolve("out.arpa");
    Files.writeString(cats, trigrams("0.9"));
    assertThat(querent("lm", "prune", cats, out, "--threshold", 0).err())
        .contains("not normalized");
    assertEquals(3, LanguageModels.open(out).order());
  }

  /** Its trigram lacks the prefix "cat cat", which backing off supplies. */
  private static String trigrams(String backoff) {
    return "\\data\\\nngram 1=3\nngram 2=1\nngram 3=1\n\\1-grams:\n-99 <s>\n-0.3 </s>\n-0.3 cat "
        + backoff
        + "\n\\2-grams:\n-0.2 cat </s>\n\\3-grams:\n-0.1 cat cat </s>\n\\end\\\n";
  }

  @Test
  void noCommandReplacesItsInputOrWritesUnderAFalseName() throws IOException {
    String before = Files.readString(cats);
    Path link = Files.createSymbolicLink(folder.resolve("link"), cats);
    for (String command : List.of("build", "export", "prune")) {
      assertEquals(2, querent("lm", command, cats, link).status(), command);
    }
    assertEquals(2, querent("lm", "mix", dogs, cats, "--output", link).status());
    assertEquals(2, querent("lm", "build", dogs, cats).status());
    assertEquals(2, querent("lm", "build", dogs, folder.resolve("m.qlm.gz")).status());
    assertEquals(2, querent("lm", "export", dogs, folder.resolve("m.qlm")).status());
    assertThat(cats).hasContent(before);
  }

  @Test
  void aModelIsNotScoredAsText() {
    Call call = querent("lm", "score", cats, "--lm", dogs);
    assertEquals(1, call.status());
    assertThat(call.err()).contains("give each with --lm").hasLineCount(1);
  }

  @Test
  void aTarArchiveIsCalledOne() throws IOException {
    String header = "m.arpa" + "\0".repeat(251) + "ustar" + "\0".repeat(250);
    Path tar = Files.writeString(folder.resolve("m"), header + Files.readString(cats));
    assertThat(querent("lm", "info", tar).err()).contains("tar archive");
  }

  @Test
  void aHugePerplexityIsShort() throws IOException {
    Path text = Files.writeString(folder.resolve("t"), "cat emu cat");
    assertThat(querent("lm", "score", cats, text).err()).startsWith("perplexity 1.6817");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "0.5,0.6", "1.5,-0.5", "0.5,", "0,5,0,5", "NaN,1"})
  void refusesWrongWeights(String weights) {
    Call call = querent("lm", "mix", cats, dogs, "--lm-weights=" + weights, "--output", "unused");
    assertEquals(2, call.status());
    assertThat(call.err()).contains("--lm-weights").hasLineCount(1);
  }

  private static long ngrams(Path arpa) throws IOException {
    return Files.readAllLines(arpa).stream().filter(line -> line.contains("\t")).count();
  }
}
