package org.querent.cli.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.cli.internal.Call.querent;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Call;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.Dispatcher;
import org.querent.cli.internal.ToySystem;
import org.querent.cli.internal.decode.DecodeCommand;
import org.querent.cli.internal.lattice.LatticeOutput;
import org.querent.cli.internal.output.Format;
import org.querent.decoder.internal.results.Hypothesis;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.TestData;

/** An input that is absent fails, which leaves the journal; cut short, that is a killed run's. */
class ResumeTest {
  @TempDir Path folder;
  private Path system;
  private Path scores;
  private Path absent;
  private Path out;
  private Path journal;

  @BeforeEach
  void writeInputs() throws IOException {
    system = ToySystem.write(folder.resolve("system"), "a", "b");
    StringBuilder table = new StringBuilder();
    for (int i = 0; i < 8; i++) {
      table.append("u").append(i % 7).append(ToySystem.scores(i));
    }
    scores = Files.writeString(folder.resolve("scores.txt"), table);
    absent = folder.resolve("absent.mat");
    out = folder.resolve("out");
    journal = folder.resolve("out.resume");
  }

  private Call decode(Object... more) {
    return querent(
        Stream.concat(Stream.<Object>of("decode", "--model", system, "--scores"), Stream.of(more))
            .toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "json", "ctm"})
  void aRunThatStoppedAnywhereEndsInTheSameFiles(String format) throws IOException {
    Path lattices = folder.resolve("lat.gz");
    String whole = decode("--format", format, "--lattices", lattices, scores).out();
    byte[] wholeLattices = Files.readAllBytes(lattices);
    decode("--format", format, "--lattices", lattices, "--output", out, scores, absent);
    byte[] kept = Files.readAllBytes(journal);
    for (int length = 0; length <= kept.length; length += length < 13 ? 6 : kept.length / 11) {
      Files.delete(out);
      Files.delete(lattices);
      Files.write(journal, Arrays.copyOf(kept, length));
      Call call =
          decode("--resume", "--format", format, "--lattices", lattices, "--output", out, scores);
      assertThat(call.status()).as(call.err()).isZero();
      assertThat(call.out()).isEmpty();
      assertThat(Files.readString(out)).isEqualTo(whole);
      assertThat(lattices).hasBinaryContent(wholeLattices);
      assertThat(journal).doesNotExist();
    }
  }

  @Test
  void finishedInputsAreNotDecodedAgainUnlessTheyChange() throws IOException {
    Path one = Files.writeString(folder.resolve("one.mat"), ToySystem.scores(1));
    Path two = Files.writeString(folder.resolve("two.mat"), ToySystem.scores(2));
    String first = decode(one).out();
    assertThat(decode("--output", out, absent, one, two).status()).isEqualTo(1);
    var time = Files.getLastModifiedTime(one);
    Files.writeString(one, ToySystem.scores(1).replace('0', 'x'));
    Files.setLastModifiedTime(one, time);
    Files.writeString(two, " [\n0 -9 -9 -9\n]\n");
    Files.writeString(absent, " [\n-9 -9 0 -9\n]\n");
    assertThat(decode("--output", out, "--resume", "--threads=3", absent, one, two).status())
        .isZero();
    assertThat(Files.readString(out)).isEqualTo("absent b\n" + first + "two a\n");
  }

  @Test
  void otherSettingsAreRefusedAndAWrongCallKeepsTheJournal() throws IOException {
    decode("--output", out, scores, absent);
    byte[] kept = Files.readAllBytes(journal);
    assertThat(decode("--output", out, "--resume", "--beam=9", scores).err())
        .hasLineCount(1)
        .contains("--beam is not what it was");
    assertThat(decode("--output", out, "--beam=wide", scores).status()).isEqualTo(2);
    Files.writeString(system.resolve("words.txt"), "<eps> 0\nyes 1\nno 2\n");
    assertThat(decode("--output", out, "--resume", scores).err()).contains("--model is not");
    assertThat(journal).hasBinaryContent(kept);
    assertThat(decode("--output", out, scores).err()).contains("starting again");
    assertThat(out).content().startsWith("u0 yes no");
  }

  @Test
  void rescoringResumes() throws IOException {
    Path lattices = folder.resolve("lat");
    decode("--lattices", lattices, scores);
    Path lm = system.resolve("lm.arpa");
    Path rescored = folder.resolve("new");
    Object[] call = {
      "rescore",
      "--model",
      system,
      "--small-lm",
      lm,
      "--lm",
      lm,
      "--lattices",
      rescored,
      "--output",
      out,
      "--resume",
      lattices,
      absent
    };
    assertThat(querent(call).status()).isEqualTo(1);
    String whole = Files.readString(out);
    byte[] wholeLattices = Files.readAllBytes(rescored);
    byte[] kept = Files.readAllBytes(journal);
    Files.write(journal, Arrays.copyOf(kept, kept.length / 2));
    assertThat(querent(Arrays.copyOf(call, call.length - 1)).err()).contains("going on from");
    assertThat(Files.readString(out)).hasLineCount(8).isEqualTo(whole);
    assertThat(rescored).hasBinaryContent(wholeLattices);
  }

  @Test
  void theOutputCostsNoOtherFile() throws IOException {
    Path audio = Files.copy(TestData.root().resolve("samples/window.wav"), folder.resolve("a.wav"));
    assertThat(decode("--output", audio, scores).status()).isEqualTo(2);
    assertThat(decode("--output", scores, "ark:" + scores).status()).isEqualTo(2);
    assertThat(decode("--output", out, "--lattices", out, scores).status()).isEqualTo(2);
    assertThat(decode("--resume", scores).err()).contains("needs --output");
    Files.writeString(out, "old");
    assertThat(decode("--output", out, absent).err()).contains("not written");
    assertThat(out).hasContent("old");
    assertThat(journal).doesNotExist();
    Files.writeString(journal, "my notes");
    assertThat(decode("--output", out, scores).err()).contains("not a journal");
    assertThat(journal).hasContent("my notes");
  }

  @Test
  @Fuzzing
  void aDamagedJournalNeverChangesTheResult() throws IOException {
    String whole = decode(scores).out();
    decode("--output", out, scores, absent);
    Fuzz.of(journal)
        .quick(30)
        .run(
            () -> {
              Call call = decode("--output", out, "--resume", "--threads=1", scores);
              if (call.status() == 0) {
                assertThat(Files.readString(out)).isEqualTo(whole);
              } else {
                assertThat(call.err()).hasLineCount(1).contains("a journal");
              }
            });
  }

  @Test
  void aChangeBehindAScriptIsNoticed() throws IOException {
    Path one = Files.writeString(folder.resolve("one.mat"), " [\n0 -9 -9 -9\n]\n");
    Path script = Files.writeString(folder.resolve("s.scp"), "u " + one + ":0[0:0]\n");
    decode("--output", out, script, absent);
    assertThat(out).hasContent("u a");
    Files.writeString(one, " [\n-99 -9 0 -9\n]\n");
    assertThat(decode("--output", out, "--resume", script).status()).isZero();
    assertThat(out).hasContent("u b");
  }

  @Test
  void aChangeOfTheModelAboveAGraphIsRefused() throws IOException {
    Path model = Files.move(system.resolve("final.mdl"), folder.resolve("final.mdl"));
    decode("--output", out, scores, absent);
    Files.writeString(model, ToySystem.MODEL + "\n");
    assertThat(decode("--output", out, "--resume", scores).err()).contains("--model is not");
  }

  @Test
  void aMendedTextIsAlignedAgain() throws IOException {
    Path audio = TestData.root().resolve("samples/window.wav");
    String said = "window she opened a small window near %s desk\n";
    Path text = Files.writeString(folder.resolve("text"), said.formatted("the"));
    Object[] call = {"align", "--format=text", "--resume", "--output", out, audio, absent, text};
    querent(call);
    assertThat(out).hasContent(said.formatted("the"));
    Files.writeString(text, said.formatted("her"));
    assertThat(querent(call).err()).contains("going on from");
    assertThat(out).hasContent(said.formatted("her"));
  }

  @Test
  void latticesOnStandardOutputLeaveTheWordsToTheFile() {
    // A real run would write the lattices into the test runner's own stream.
    Arguments call =
        Dispatcher.parse(new DecodeCommand().options(), List.of("--lattices=-", "--output=" + out));
    var printed = new ByteArrayOutputStream();
    Console console = new Console(printed, printed, false);
    LatticeOutput.printer(call, Format.TEXT, console)
        .print("u", new Hypothesis(List.of(), 0, 0, 0, true, List.of()));
    console.flush();
    assertThat(printed.toString(UTF_8)).isEqualTo("u\n");
  }

  @ParameterizedTest
  @CsvSource({"a.m4a, sound", "wav.scp, u a.wav", "a.raw, NIST_1A 1024", "a.npz, 'PK\3\4..'"})
  void latticesReplaceNoKindOfInput(String name, String content) throws IOException {
    Path input = Files.writeString(folder.resolve(name), content);
    assertThat(decode("--lattices", input, scores).err()).contains("looks like an input");
    assertThat(input).hasContent(content);
  }
}
