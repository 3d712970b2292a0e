package org.querent.decoder.internal.words;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.Progress;

class HotwordFileTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private final Progress progress =
      new Progress() {
        @Override
        public void warn(String message) {
          warnings.add(message);
        }
      };

  @ParameterizedTest
  @ValueSource(
      strings = {
        "new york:2.5",
        "new york :2.5",
        "new york: 2.5",
        "new york\t2.5",
        "  new york   2.5  ",
        "new york,2.5,,",
        "new york;2,5",
        "new\u00a0york\u200b\t25e-1"
      })
  void readsAWeightHoweverItIsSetOff(String line) throws IOException {
    assertThat(read("# names\n\n" + line + "\nparis\n"))
        .containsExactly(Phrase.of("new york", 2.5f), Phrase.of("paris"));
    assertThat(warnings).isEmpty();
  }

  @Test
  void readsUtf16WithWindowsLineEnds() throws IOException {
    Path file = folder.resolve("hot");
    Files.writeString(file, "\ufeffZoe\u0308\r\nO\u2019Neil:-3\r\n", StandardCharsets.UTF_16LE);
    assertThat(HotwordFile.read(file, progress))
        .containsExactly(Phrase.of("Zoë"), Phrase.of("O'Neil", -3));
  }

  @Test
  void saysHowItReadsWhatIsAmbiguous() throws IOException {
    assertThat(read("apollo 11\nann, bob\n"))
        .containsExactly(Phrase.of("apollo", 11), Phrase.of("ann, bob"));
    assertThat(warnings.get(0)).contains("line 1: 11 is taken as the weight of 'apollo'");
    assertThat(warnings.get(1)).contains("line 2: 'ann, bob' is taken as one phrase");
    assertThatThrownBy(() -> read("a\nb:1e9\n")).hasMessageContainingAll("line 2", "and 100");
  }

  @Test
  void punctuationBelongsToAWordOnlyWhereItIsKnown() {
    String text = "\"Mr. O'Neil's x-ray\" \u2014 'twas well-lit, 'wasn't' it?";
    Set<String> known = Set.of("Mr.", "x-ray", "'twas");
    Wording wording = new Wording(Wording.tokens(text + " Mr."), known::contains, all -> Set.of());
    assertThat(wording.allWords(text + " Mr."))
        .containsExactly("Mr", "O'Neil's", "x-ray", "'twas", "well", "lit", "wasn't", "it", "Mr.");
  }

  @Test
  @Fuzzing
  void survivesDamage() throws IOException {
    Path file = Files.writeString(folder.resolve("hot"), "# x\nnew york:2.5\nO'Neil, 3\nx-ray\n");
    Runnable read =
        () -> {
          for (Phrase phrase : HotwordFile.read(file, Progress.NONE)) {
            new Wording(Wording.tokens(phrase.text()), word -> false, all -> Set.of())
                .allWords(phrase.text());
          }
        };
    assertThat(Fuzz.of(file).run(read::run)).isPositive();
  }

  private List<Phrase> read(String text) throws IOException {
    return HotwordFile.read(Files.writeString(folder.resolve("hot"), text), progress);
  }
}
