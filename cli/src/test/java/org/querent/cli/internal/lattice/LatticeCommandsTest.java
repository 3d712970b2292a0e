package org.querent.cli.internal.lattice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.cli.internal.Call;
import org.xml.sax.InputSource;

class LatticeCommandsTest {
  /** With an acoustic scale of 0.1, "a" costs 3 and its rival 3.5; from 0.2 on the rival wins. */
  private static final String LATTICE =
      """
      VERSION=1.0
      UTTERANCE=u
      N=4 L=4
      I=0 t=0.00
      I=1 t=0.50
      I=2 t=2.00
      I=3 t=3661.25
      J=0 S=0 E=1 W=a a=-20 l=-1
      J=1 S=0 E=1 W=<b&"c"> a=-10 l=-2.5
      J=2 S=1 E=2 W=!NULL
      J=3 S=2 E=3 W=end
      """;

  @TempDir Path folder;
  private Path lattice;
  private Path reference;

  @BeforeEach
  void writeFiles() throws IOException {
    lattice = file("u.slf", LATTICE);
    reference = file("text", "u <b&\"c\"> end\n");
  }

  @Test
  void nbestListsHaveSeparateCosts() {
    assertThat(querent("lattice", "nbest", lattice).out())
        .isEqualTo("u-1 a end\nu-2 <b&\"c\"> end\n");
    assertThat(querent("lattice", "nbest", "--format", "json", lattice).out())
        .hasLineCount(1)
        .startsWith("{\"id\":\"u\",\"text\":\"a end\",\"cost\":3.0000,")
        .contains(
            "{\"text\":\"<b&\\\"c\\\"> end\",\"cost\":3.5000,"
                + "\"graph_cost\":2.5000,\"acoustic_cost\":10.0000,");
  }

  @Test
  void aWordWithARivalIsLessSure() {
    String[] lines = querent("lattice", "best", "--format", "ctm", lattice).out().split("\n");
    assertThat(lines[0]).startsWith("u 1 0.000 0.500 a 0.5");
    assertThat(lines[1]).startsWith("u 1 2.000 3659.250 end 0.9");
  }

  @Test
  void subtitlesBreakAtPausesAndKeepWordsAsText() {
    assertThat(querent("lattice", "best", "--format", "srt", lattice).out())
        .isEqualTo(
            "1\n00:00:00,000 --> 00:00:00,500\na\n\n2\n00:00:02,000 --> 01:01:01,250\nend\n\n");
    assertThat(querent("lattice", "best", "--format", "vtt", "--acoustic-scale", 1, lattice).out())
        .startsWith("WEBVTT\n\n1\n00:00:00.000 --> 00:00:00.500\n&lt;b&amp;\"c\"&gt;\n\n");
  }

  @Test
  void theOracleAndTuningFindTheRival() throws Exception {
    assertThat(querent("lattice", "oracle", reference, lattice).out())
        .startsWith("%WER 0.00 [ 0 / 2,");
    Path plot = folder.resolve("grid.svg");
    Call tuned =
        querent(
            "tune",
            "--acoustic-scales",
            "0.1,0.2",
            "--word-penalties",
            0,
            "--plot",
            plot,
            reference,
            lattice);
    assertThat(tuned.out()).endsWith("--acoustic-scale 0.2 --word-penalty 0\n");
    assertThat(svgText(Files.readString(plot))).contains("50.00", "0.00");
  }

  @Test
  void aDrawingIsXmlWithEachWord() throws Exception {
    assertThat(svgText(querent("lattice", "draw", lattice).out())).contains("<b&\"c\">", "end");
    assertThat(querent("lattice", "draw", "--id", "v", lattice).err())
        .contains("no lattice for 'v'");
  }

  @Test
  void aFailedInputSparesTheRestAndAnOldOutput() throws IOException {
    Call call = querent("lattice", "best", folder.resolve("absent"), reference, lattice);
    assertThat(call.status()).isEqualTo(1);
    assertThat(call.out()).isEqualTo("u a end\n");
    Path old = file("old.slf", "kept");
    assertThat(querent("lattice", "convert", folder.resolve("absent"), old).status()).isEqualTo(1);
    assertThat(old).hasContent("kept");
  }

  @Test
  void aWordInALegacyEncodingIsRefused() throws IOException {
    Files.writeString(lattice, LATTICE.replace("W=end", "W=café"), StandardCharsets.ISO_8859_1);
    assertThat(querent("lattice", "best", lattice).err()).contains("not UTF-8");
  }

  @Test
  void slfIsRescoredByTheSmallLmsWords() throws IOException {
    String arpa =
        "\\data\\\nngram 1=5\n\\1-grams:\n-99 <s>\n-1 </s>\n-1 end\n-1 a\n-1 <b&\"c\">\n\\end\\\n";
    Path small = file("small.arpa", arpa);
    Path large = file("large.arpa", arpa.replace("-1 a", "-2 a"));
    assertThat(querent("rescore", "--small-lm", small, "--lm", large, lattice).out())
        .isEqualTo("u <b&\"c\"> end\n");
    Path upper = file("upper.slf", LATTICE.replace("W=end", "W=END"));
    assertThat(querent("rescore", "--small-lm", small, "--lm", large, upper).err())
        .contains("lacks the word 'END'");
  }

  @Test
  void convertingToKaldiNeedsWordIds() throws IOException {
    Path archive = folder.resolve("lat.gz");
    assertThat(querent("lattice", "convert", lattice, archive).err()).contains("--words");
    Path words = file("words.txt", "<eps> 0\na 1\n<b&\"c\"> 2\nend 3\n");
    assertThat(querent("lattice", "convert", "--words", words, lattice, archive).status()).isZero();
    assertThat(querent("lattice", "best", archive).out()).isEqualTo("u 1 3\n");
    assertThat(querent("lattice", "convert", "--words", words, archive, folder + "/slf/").status())
        .isZero();
    assertThat(querent("lattice", "best", folder.resolve("slf")).out()).isEqualTo("u a end\n");
  }

  @Test
  void werAlignsErrorsAndAccountsForEveryId() throws IOException {
    Path ref = file("ref", "one the cat sat down\ntwo so\nthree caf\u00e9\n");
    Path hyp = file("hyp", "three cafe\u0301\none oh the hat sat down\nfour more\n");
    Call call = querent("wer", "--details", ref, hyp);
    assertThat(call.out())
        .startsWith(
            """
            %WER 50.00 [ 3 / 6, 1 ins, 1 del, 1 sub ] [PARTIAL]
            %SER 66.67 [ 2 / 3 ]
            Scored 3 sentences, 1 not present in hyp.

            one [ 2 / 4, 1 ins, 0 del, 1 sub ]
              ref ** the cat sat down
              hyp oh the hat sat down
                  I      S
            """);
    assertThat(call.err()).contains("count as deleted: two", "not scored: four");
    assertThat(querent("wer", "--present", ref, hyp).out()).startsWith("%WER 40.00 [ 2 / 5,");
    assertThat(querent("wer", ref, file("twice", "one a\none b\n")).err())
        .contains("line 2", "twice");
  }

  private static String svgText(String svg) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(svg)))
        .getDocumentElement()
        .getTextContent();
  }

  private Path file(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }
}
