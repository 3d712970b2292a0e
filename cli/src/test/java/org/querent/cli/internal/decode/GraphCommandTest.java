package org.querent.cli.internal.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.acoustic.internal.sphinx.Bundled;
import org.querent.cli.Main;
import org.querent.cli.internal.Call;
import org.querent.decoder.Recognizer;
import org.querent.io.TestData;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Cache;

class GraphCommandTest {
  private static final Path SAMPLE = TestData.root().resolve("samples/window.wav");
  private static final String WORDS = "she opened a small window near her desk";
  private static final String LINE = "window " + WORDS + "\n";

  @TempDir Path folder;
  private Path lm;

  /** A unigram model of equally likely words. */
  static String arpa(String... words) {
    StringBuilder text = new StringBuilder("\\data\\\nngram 1=" + (words.length + 2));
    text.append("\n\n\\1-grams:\n-99 <s>\n-1 </s>\n");
    List.of(words).forEach(word -> text.append("-1 ").append(word).append('\n'));
    return text.append("\n\\end\\\n").toString();
  }

  @BeforeEach
  void writeLm() throws IOException {
    lm = Files.writeString(folder.resolve("lm.arpa"), arpa((WORDS + " door table").split(" ")));
  }

  @Test
  void folderCanMoveAndRemembersItsModelAndSettings() throws IOException {
    Path model = Bundled.acousticModel(Cache.standard());
    Path made = folder.resolve("made");
    assertThat(querent("graph", "--model", model, "--lm", lm, "--word-penalty", 0.5, made).status())
        .isZero();
    Path moved = Files.move(made, folder.resolve("moved"));
    Files.delete(lm);

    assertThat(querent("decode", "--model", moved, SAMPLE)).isEqualTo(new Call(0, LINE, ""));
    double kept = Recognizer.builder().model(moved).build().recognize(SAMPLE).cost();
    double none = Recognizer.builder().model(moved).wordPenalty(0).build().recognize(SAMPLE).cost();
    assertThat(kept - none).isCloseTo(8 * 0.5, within(0.01));
    assertThat(querent("decode", "--model", moved, "--mode", "one-pass", SAMPLE).err())
        .contains("needs a large LM");

    String settings = Files.readString(moved.resolve("settings.txt"));
    Files.writeString(
        moved.resolve("settings.txt"),
        settings.replaceFirst("max-active .*", "max-active 7.5 # k"));
    assertThat(querent("decode", "--model", moved, SAMPLE).err()).contains("not a whole number");

    Files.writeString(moved.resolve("settings.txt"), "version 2\n");
    assertThat(querent("decode", "--model", moved, SAMPLE).err()).contains("use a newer Querent");
  }

  @Test
  void resultDoesNotDependOnTheSmallLm() throws IOException {
    String trigram =
        arpa((WORDS + " door table").split(" "))
            .replace("\n\n\\1", "\nngram 2=2\nngram 3=1\n\n\\1")
            .replace(
                "\\end",
                "\\2-grams:\n-3 a small -0.5\n-0.2 small window\n\n"
                    + "\\3-grams:\n-2.5 a small window\n\n\\end");
    double[] costs = new double[2];
    List<Path> smallLms = List.of(lm, Files.writeString(folder.resolve("3.arpa"), trigram));
    for (int i = 0; i < costs.length; i++) {
      Recognizer.Builder builder = Recognizer.builder().smallLanguageModel(smallLms.get(i));
      costs[i] = builder.languageModel(lm).beam(30).build().recognize(SAMPLE).cost();
    }
    assertThat(costs[1]).isCloseTo(costs[0], within(0.02));
  }

  @Test
  void badInputLeavesNoFolderAndSparesTheUsersFiles() throws IOException {
    Path lexicon = Files.writeString(folder.resolve("lexicon"), "a AH\ndesk D QQ S K\n");
    Call call = querent("graph", "--lexicon", lexicon, "--lm", lm, folder.resolve("out"));
    assertThat(call.status()).isEqualTo(1);
    assertThat(call.err()).contains("lexicon: line 2", "QQ");
    assertThat(querent("graph", "--lm", lm, folder).err()).contains("is no graph");
    assertThat(AtomicOutput.list(folder)).containsExactly(lexicon, lm);
  }

  @Test
  void killedAndSimultaneousFirstRunsLeaveASoundCache() throws Exception {
    Process killed = firstRun().start();
    assertThat(killed.errorReader().lines().anyMatch(l -> l.contains("building the"))).isTrue();
    killed.destroyForcibly().waitFor();

    ProcessBuilder run = firstRun().redirectError(ProcessBuilder.Redirect.DISCARD);
    for (Process process : List.of(run.start(), run.start())) {
      assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).isEqualTo(LINE);
      assertThat(process.waitFor()).isZero();
    }
    assertThat(AtomicOutput.list(folder.resolve("cache")))
        .noneMatch(entry -> entry.toString().endsWith(".partial"));
  }

  private ProcessBuilder firstRun() {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder builder =
        new ProcessBuilder(
            java,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "decode",
            "--mode=static",
            "--small-lm=" + lm,
            SAMPLE.toString());
    builder.environment().put("QUERENT_CACHE", folder.resolve("cache").toString());
    return builder;
  }
}
