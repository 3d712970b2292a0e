package org.querent.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.cli.internal.Call.querent;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

/** Words that look like markup, read back by each format's own parser where Java has one. */
class WordsStayTextTest {
  private static final String TAG = "<b>\"R&D\\";
  private static final String ARROW = "{\\an8}-->é";

  @TempDir Path folder;
  private Path system;
  private Path scores;

  @BeforeEach
  void writeSystem() throws IOException {
    system = ToySystem.write(folder.resolve("system"), TAG, ARROW);
    scores = Files.writeString(folder.resolve("u.mat"), " [\n0 -9 -9 -9\n-9 -9 0 -9\n]\n");
  }

  private String decode(String option) {
    return querent("decode", "--model", system, "--scores", option, scores).out();
  }

  @Test
  void json() throws IOException {
    List<String> strings = new ArrayList<>();
    try (JsonParser json = new JsonFactory().createParser(decode("--format=json"))) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.VALUE_STRING) {
          strings.add(json.getText());
        }
      }
    }
    assertThat(strings).containsExactly("u", TAG + " " + ARROW, TAG, ARROW);
  }

  @Test
  void subtitles() {
    assertThat(decode("--format=vtt")).contains("\n&lt;b&gt;\"R&amp;D\\ {\\an8}--&gt;é\n");
    assertThat(decode("--format=srt")).contains("\n‹b›\"R&D\\ ｛\\an8｝--›é\n");
  }

  @Test
  void svg() throws Exception {
    Path lattices = folder.resolve("lat");
    decode("--lattices=" + lattices);
    Path picture = folder.resolve("u.svg");
    Files.writeString(picture, querent("lattice", "draw", "--model", system, lattices).out());
    Document svg =
        DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(picture.toFile());
    assertThat(svg.getDocumentElement().getTextContent()).contains(TAG, ARROW);
    assertThat(svg.getElementsByTagName("b").getLength()).isZero();
  }
}
