package org.querent.cli.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Text as editors save it gives the clean file's result, or a message that names the cause. */
class SavedTextTest {
  private static final String ARPA =
      """
      \\data\\
      ngram 1=4
      ngram 2=1

      \\1-grams:
      -1 </s>
      -99 <s> -0.5
      -2 <unk>
      -0.5 café -0.25

      \\2-grams:
      -0.125 <s> café

      \\end\\
      """;
  private static final String WORDS = "<eps> 0\ncafé 1\n";
  private static final String LATTICE = "zoé\n0 1 1 1.5,20.25,1_2\n1 0.5,0,\n\n";
  private static final String NOT_UTF8 = "is not UTF-8 text; convert the file";

  @TempDir Path folder;
  private Path arpa;
  private Path words;
  private Path lattice;
  private Path sentences;

  @BeforeEach
  void writeCleanFiles() throws IOException {
    arpa = Files.writeString(folder.resolve("model.arpa"), ARPA);
    words = Files.writeString(folder.resolve("words.txt"), WORDS);
    lattice = Files.writeString(folder.resolve("lattice"), LATTICE);
    sentences = Files.writeString(folder.resolve("sentences"), "café\n");
  }

  private void checkForms(String text, String expected, Function<Path, Call> command)
      throws IOException {
    String marked = "\uFEFF" + text;
    List<byte[]> forms =
        List.of(
            text.getBytes(UTF_8),
            marked.getBytes(UTF_8),
            marked.replace("\n", "\r\n").getBytes(UTF_16LE),
            marked.getBytes(UTF_16BE),
            text.replace("\n", "\r").getBytes(UTF_8),
            text.replace(' ', '\t').replace("\n", " \r\n").getBytes(UTF_8),
            text.stripTrailing().getBytes(UTF_8));
    for (int form = 0; form < forms.size(); form++) {
      Call call = command.apply(Files.write(folder.resolve("saved" + form), forms.get(form)));
      assertEquals(0, call.status(), call.err());
      assertThat(call.out()).as("form " + form).startsWith(expected);
    }
  }

  private void checkLatin1(String text, Function<Path, Call> command) throws IOException {
    Call call = command.apply(Files.writeString(folder.resolve("latin"), text, ISO_8859_1));
    assertEquals(1, call.status(), call.out());
    assertThat(call.err()).contains("latin: ", NOT_UTF8);
  }

  private void check(String text, String expected, Function<Path, Call> command)
      throws IOException {
    checkForms(text, expected, command);
    checkLatin1(text, command);
  }

  @Test
  void modelsAndSentences() throws IOException {
    String scores = "-1.375\t-0.125 -1.25\t2 1\n";
    checkForms(ARPA, scores, file -> querent("lm", "score", file, sentences));
    check("café\n", scores, file -> querent("lm", "score", arpa, file));
  }

  @Test
  void anEmptyLineKeepsItsPlaceAndIsPointedOut() throws IOException {
    assertThat(querent("lm", "score", arpa, sentences).err()).doesNotContain("empty");
    Call call = querent("lm", "score", arpa, Files.writeString(sentences, "café\n \n\n"));
    assertThat(call.out()).hasLineCount(3).endsWith("-1.5\t-1.5\t1\n");
    assertThat(call.err()).contains("sentences: 2 empty line(s) count as sentences");
  }

  @Test
  void latticesTheirScriptsAndWordLists() throws IOException {
    check(WORDS, "zoé café\n", file -> querent("lattice", "best", "--words", file, lattice));
    Function<Path, Call> best = file -> querent("lattice", "best", "--words", words, file);
    check(LATTICE, "zoé café\n", best);
    check("zoé " + lattice + ":4\n", "zoé café\n", best);
    checkLatin1("zoe café.lat\n", best);
    String slf = "UTTERANCE=zoé\nN=2 L=1\nI=0 t=0\nI=1 t=0.5\nJ=0 S=0 E=1 W=tea a=-2 l=-1\n";
    check(slf, "zoé tea\n", file -> querent("lattice", "best", file));
  }

  @Test
  void transcripts() throws IOException {
    Path heard = Files.writeString(folder.resolve("heard"), "zoé café au lait\n");
    for (String text : List.of("zoé café ou lait\n", "café ou lait (zoé)\n")) {
      check(text, "%WER 33.33 [ 1 / 3,", file -> querent("wer", file, heard));
    }
  }
}
