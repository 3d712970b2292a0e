package org.querent.decoder.internal.spelling;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.acoustic.internal.sphinx.Bundled;
import org.querent.decoder.internal.compile.Lexicon;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.io.Progress;
import org.querent.io.internal.Cache;
import org.querent.lm.LanguageModels;

class LetterToSoundTest {
  @TempDir Path folder;

  @Test
  void saysMostWordsThatItWasNotTrainedOnAsTheDictionaryDoes() {
    List<String> phones = LetterToSound.ENGLISH;
    Lexicon lexicon = Lexicon.read(Bundled.dictionary(new Cache(folder)), phones, Progress.NONE);
    List<Pronunciation> known = new ArrayList<>();
    List<String> heldOut = new ArrayList<>();
    for (String word : lexicon.words()) {
      if (word.hashCode() % 100 == 0 && word.matches("[a-z']+")) {
        heldOut.add(word);
      } else if (word.hashCode() % 100 != 0) {
        known.addAll(lexicon.pronunciations(word));
      }
    }
    LetterToSound.train(known, folder.resolve("model.qlm"));
    LetterToSound model =
        new LetterToSound(LanguageModels.open(folder.resolve("model.qlm")), phones);

    int first = 0;
    int any = 0;
    for (String word : heldOut) {
      List<Boolean> right =
          model.guess(word).stream()
              .map(
                  guess ->
                      lexicon.pronunciations(word).stream()
                          .anyMatch(entry -> Arrays.equals(entry.phones(), guess.phones())))
              .toList();
      first += right.get(0) ? 1 : 0;
      any += right.contains(true) ? 1 : 0;
    }
    assertThat((double) first / heldOut.size()).isGreaterThan(0.7);
    assertThat((double) any / heldOut.size()).isGreaterThan(0.83);
    assertThat(model.guess("ZOË").get(0).phones()).isEqualTo(model.guess("zoe").get(0).phones());
    assertThat(model.guess("r2d2")).isEmpty();
  }
}
