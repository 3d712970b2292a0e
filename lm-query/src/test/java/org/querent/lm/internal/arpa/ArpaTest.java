package org.querent.lm.internal.arpa;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;
import org.querent.lm.internal.compact.RandomModels;
import org.querent.lm.internal.table.PlainModel;

class ArpaTest {
  private static final String MODEL =
      """
      \\data\\
      ngram 1=4
      ngram 2=2

      \\1-grams:
      -99\t<s>\t-0.5
      -1\t</s>
      -2\t<unk>
      -0.5\tincomprehensible\t-0.25

      \\2-grams:
      -0.125\t<s> incomprehensible
      0\tincomprehensible </s>

      \\end\\
      """;

  private final List<String> warnings = new ArrayList<>();

  private ArpaReader reader(byte[] bytes, int threads) {
    Progress progress =
        new Progress() {
          @Override
          public void warn(String message) {
            warnings.add(message);
          }
        };
    return new ArpaReader(new LineReader(new ByteArrayInputStream(bytes), "m"), threads, progress);
  }

  private PlainModel read(String text) {
    return PlainModel.of(reader(text.getBytes(UTF_8), 1));
  }

  @Test
  void whatIsWrittenReadsBackExactlyOnAnyNumberOfThreads() throws IOException {
    PlainModel model = RandomModels.of(new Random(1), 11, 500, 1500, 1 << 24);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    ArpaWriter.write(model, text, Progress.NONE);
    for (int threads : new int[] {1, 3}) {
      model.assertSameAs(PlainModel.of(reader(text.toByteArray(), threads)), 0);
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void readsTheHabitsOfToolkitsAndEditors() {
    String cmuCambridge =
        """
        ## Copyright
        All probs and back-off weights (bo_wt) are given in log10 form.
        Beginning of data mark: \\data\\
        ngram 1=nr            # number of 1-grams

        \\1-grams:
        p_1     wd_1 bo_wt_1
        end of data mark: \\end\\

        """;
    for (String form :
        List.of(
            cmuCambridge + MODEL,
            MODEL.replace("\n", "\r"),
            MODEL.replace("\n", " \t\n\n  "),
            MODEL.replace("\n\n", "\n").replace("=", " = "),
            MODEL.replace("<s>", "<S>").replace("</s>", "</S>").replace("<unk>", "<UNK>"),
            MODEL.replace("\n0\t", "\n+2.98e-08\t").replace("-0.5", "-.5").replace("-2", "−2."),
            MODEL + "\32")) {
      read(MODEL).assertSameAs(read(form), 0);
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void warnsOfWrongCountsAndOfTextAfterTheEnd() {
    read(MODEL).assertSameAs(read(MODEL.replace("2=2", "2=999999999999") + MODEL), 0);
    assertThat(warnings)
        .containsExactly(
            "m: line 16: the text after \\end\\ is ignored",
            "m: the header's count of 2-grams is 999999999999, but the file has 2; using those");
  }

  @Test
  void namesTheLineAndTheCause() {
    refuses("<s> incomprehensible", "<s> incomprehensibly", "line 12: the word 'incomprehensibly'");
    refuses("<s> incomprehensible", "<s>", "line 12: the line has 1 of the 2 words");
    refuses("-0.25", "-0.25 x", "line 9: unexpected 'x'");
    refuses("-0.25", "nan", "line 9: the back-off weight 'nan'");
    refuses("-0.125", "-0.125f", "line 12: the probability '-0.125f' is not a number");
    refuses("-0.125", "0.125", "line 12: the log probability 0.125 is above 0");
    refuses("ngram 2=2", "ngram 3=2", "line 3: expected ngram 2=COUNT");
    refuses("ngram 2=2\n", "", "line 10: the header has no count of 2-grams");
    refuses("\\2-grams", "\\1-grams", "line 11: expected \\2-grams:");
    refuses("\\data\\", "iARPA\n\\data\\", "line 1: this is IRSTLM's own");
    refuses("\\data\\", "data", "not a language model");
  }

  @Test
  void readsWordsThatAreNotUtf8AsLatin1() {
    String text = MODEL.replace("incomprehensible", "café");
    read(text).assertSameAs(PlainModel.of(reader(text.getBytes(ISO_8859_1), 1)), 0);
    assertThat(warnings).singleElement().asString().startsWith("m: line 9: words that are not");
  }

  @Test
  void keepsOneWordInTwoEncodingsApart() {
    String both = MODEL.replace("incomprehensible", "café").replace("<unk>", "caf\303\251");
    read(MODEL.replace("incomprehensible", "caf\\xe9").replace("<unk>", "café"))
        .assertSameAs(PlainModel.of(reader(both.getBytes(ISO_8859_1), 1)), 0);
  }

  private void refuses(String from, String to, String message) {
    assertThatThrownBy(() -> read(MODEL.replace(from, to)))
        .isInstanceOf(QuerentException.class)
        .hasMessageStartingWith("m: " + message);
  }

  @Test
  void aCutAnywhereIsCalledOne() {
    for (int length = "\\data\\".length(); length < MODEL.length() - 1; length++) {
      String cut = MODEL.substring(0, length);
      assertThatThrownBy(() -> read(cut), cut).hasMessageContaining("ends before \\end\\");
    }
  }

  @Test
  @Fuzzing
  void mutatedTextIsReadSoundlyOrRefused(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("model.arpa"), MODEL);
    Executable read =
        () -> {
          ArpaReader reader = reader(Files.readAllBytes(file), 1);
          reader.forEach(
              (words, length, probability, backoff) -> {
                assertThat(words[length - 1]).isBetween(0, reader.words().size() - 1);
                assertThat(probability <= 0 && !Float.isNaN(backoff)).isTrue();
              });
        };
    assertThat(Fuzz.of(file).quick(1000).run(read)).isPositive();
  }

  @Test
  void numbersRoundAsTheJdkRoundsThem() {
    Random random = new Random(3);
    for (int i = 0; i < 20_000; i++) {
      float near = -8 * random.nextFloat();
      double value = i % 2 == 0 ? near : ((double) near + Math.nextUp(near)) / 2;
      String text = String.format(Locale.ROOT, "%." + random.nextInt(18) + "f", value);
      assertEquals(Float.parseFloat(text), parse(text), text);
      assertEquals(near / 1e4f, parse(Decimals.format(near / 1e4f)), 0);
    }
  }

  private static float parse(String text) {
    return Decimals.parse(text.getBytes(UTF_8), 0, text.length());
  }
}
