package org.querent.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.cli.internal.Call.querent;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.TestData;

class SegmentCommandTest {
  @TempDir Path folder;

  @Test
  void chineseIsCutByContextAndKeepsCharactersOutsideTheBasicPlane() throws IOException {
    Path lm =
        model(
            "研究 研究生 生命 命 起源 的 我 在 吃饭 𠮷野家 𠮷 野 家 𩸽",
            "研究 生命",
            "生命 的",
            "我 研究生",
            "研究生 命",
            "我 在",
            "吃饭 𩸽");
    assertThat(segment(lm, "研究生命的起源\n我研究生命\n我在𠮷野家吃饭。\n我在𪚥𪚥吃饭𩸽\n我的phone在家\n"))
        .isEqualTo("研究 生命 的 起源\n我 研究生 命\n我 在 𠮷野家 吃饭 。\n我 在 𪚥𪚥 吃饭 𩸽\n我 的 phone 在 家\n");
  }

  @Test
  void hashtagsAndAddressesKeepTheirLettersAndSigns() throws IOException {
    Path lm = model("now here nowhere top songs www com choose spain it's iPhone my café");
    assertThat(segment(lm, "#nowhere\n#NowHere\nwww.chooseSPAIN.com/top10songs\nmyiPhoneit’s\n"))
        .isEqualTo(
            "# nowhere\n# Now Here\nwww . choose SPAIN . com / top 10 songs\nmy iPhone it’s\n");
    assertThat(segment(lm, "now\u3000here\r\n\r\n \r\nmycafe\u0301here👩‍👩‍👧🇫🇷now"))
        .isEqualTo("now here\n\n\nmy cafe\u0301 here 👩‍👩‍👧 🇫🇷 now\n");
  }

  @Test
  void theUnknownCostDecidesBetweenOneNewWordAndKnownOnes() throws IOException {
    Path lm = model("a b ab abba");
    assertThat(segment(lm, "abab", "--unknown-cost", 100)).isEqualTo("ab ab\n");
    assertThat(segment(lm, "abab", "--unknown-cost", -2)).isEqualTo("abab\n");
  }

  @Test
  void listsHaveRanksOrCosts() throws IOException {
    Path lm = model("now here nowhere \"");
    assertThat(segment(lm, "nowhere\n\n", "--nbest", 2))
        .isEqualTo("1-1 nowhere\n1-2 now here\n2-1\n");
    assertThat(segment(lm, "\"nowhere", "--nbest", 2, "--format", "json"))
        .isEqualTo(
            "{\"id\":\"1\",\"text\":\"\\\" nowhere\",\"cost\":13.8155,\"nbest\":["
                + "{\"text\":\"\\\" nowhere\",\"cost\":13.8155},"
                + "{\"text\":\"\\\" now here\",\"cost\":18.4207}]}\n");
  }

  @Test
  void evaluationCountsWordsWithBothEndsRight() throws IOException {
    assertThat(segment(model("now here nowhere top"), "top now here top\ntop\n", "--evaluate"))
        .startsWith("F1 0.6667, precision 0.7500, recall 0.6000 [ 3 right of 4 found, 5 in");
  }

  @Test
  void aModelOfFewWordsStillFindsMostWordsOfOtherText() {
    Path lm = TestData.shared("kenlm/model.arpa");
    Call call = querent("segment", "--lm", lm, "--evaluate", TestData.shared("kenlm/queries.txt"));
    assertThat(Double.parseDouble(call.out().substring(3, 9))).isGreaterThan(0.9);
  }

  @Test
  void badInputGetsOneLine() throws IOException {
    Path text = Files.write(folder.resolve("gbk"), "a\n研究".getBytes("GBK"));
    Call call = querent("segment", "--lm", model("a"), text);
    assertThat(call.status()).isEqualTo(1);
    assertThat(call.out()).isEqualTo("a\n");
    assertThat(call.err()).contains("line 2: this is not UTF-8");
    assertThat(querent("segment", text).status()).isEqualTo(2);
  }

  private String segment(Path lm, String text, Object... options) throws IOException {
    Path file = Files.writeString(folder.resolve("text"), text, StandardCharsets.UTF_8);
    List<Object> args = new ArrayList<>(List.of("segment", "--lm", lm, file));
    args.addAll(List.of(options));
    Call call = querent(args.toArray());
    assertThat(call.status()).as(call.err()).isZero();
    return call.out();
  }

  /** A model without {@code <unk>}, of words at -2 and bigrams at -0.5. */
  private Path model(String words, String... bigrams) throws IOException {
    List<String> unigrams = List.of((words + " <s> </s>").split(" "));
    StringBuilder arpa = new StringBuilder("\\data\\\nngram 1=" + unigrams.size());
    arpa.append("\nngram 2=").append(bigrams.length).append("\n\n\\1-grams:\n");
    unigrams.forEach(word -> arpa.append("-2\t").append(word).append("\t0\n"));
    arpa.append("\n\\2-grams:\n");
    List.of(bigrams).forEach(bigram -> arpa.append("-0.5\t").append(bigram).append('\n'));
    return Files.writeString(folder.resolve("model.arpa"), arpa + "\n\\end\\\n");
  }
}
