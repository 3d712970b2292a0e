package org.querent.decoder.internal.ctc;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.Progress;
import org.querent.io.QuerentException;

class TokenFilesTest {
  private static final String START = "\u2581";
  private static final List<String> PIECES = List.of("<unk>", "<s>", START + "a", "b", START);

  private static final String TOKENIZER =
      """
      {"added_tokens": [{"id": 2, "content": "[PAD]", "special": true}], "decoder": null,
       "model": {"type": "Unigram", "vocab": [["a", -1.5], ["|", -2]]}}
      """;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @Test
  void readsEachFormat() throws IOException {
    assertThat(read("{\"a\": 2, \"<pad>\": 0, \"|\": 1}")).containsExactly("<pad>", "|", "a");
    assertThat(read("{\"eng\": {\"a\": 1, \"[PAD]\": 0}}")).containsExactly("[PAD]", "a");
    assertThat(read("{\"labels\": [\"\", \" \", \"a\"]}")).containsExactly("", " ", "a");
    assertThat(read(TOKENIZER)).containsExactly("a", "|", "[PAD]");
    assertThat(read("[PAD]\r\n \r\na\r\n\r\n")).containsExactly("[PAD]", " ", "a");
    assertThat(read("a 2\n<blk> 0\n  1\n#0 3\n#1 4\n")).containsExactly("<blk>", " ", "a");
    assertThat(read("<eps> 0\n<blk> 1\na 2\n")).containsExactly("<blk>", "a");
    assertThat(read("a 1\nb 2\n")).containsExactly("<blank>", "a", "b");
    assertThat(read("<unk>\t0\nb\t-0\na\t-1.5\n")).containsExactly("<unk>", "b", "a");
    assertThat(read("| 900\nE 50\n"))
        .containsExactly("<blank>", "<pad>", "</s>", "<unk>", "|", "E");
    assertThat(TokenFiles.read(sentencePiece())).isEqualTo(PIECES);
    Path wide = Files.writeString(folder.resolve("vocab.json"), "{\"\u00e9\": 0}", UTF_16);
    Files.writeString(folder.resolve("added_tokens.json"), "{\"<s>\": 1}");
    assertThat(TokenFiles.read(wide)).containsExactly("\u00e9", "<s>");
  }

  @Test
  void namesWhatIsWrongWithFiles() {
    assertRefused("", "the token list is empty");
    assertRefused("a 0\nb 2\nc 3\n", "no token has the id 1");
    assertRefused("a 0\nb 1\nc 1\n", "the id 1 is given to both 'b' and 'c'");
    assertRefused("a 0\nb 1\nc\n", "line 3: a token with one number");
    assertRefused("a 0\nb x\n", "line 2: 'x' is no token id");
    assertRefused("{\"a\": 0,\n\"b\" 1}", "line 2: bad JSON");
    assertRefused("{\"model_type\": \"wav2vec2\"}", "this is no token list");
    assertRefused("{\"eng\": {\"a\": 0}, \"fra\": {\"a\": 0}}", "2 languages");
  }

  @Test
  void findsTheBlankAndTheSeparator() {
    assertRoles(list("<s> <pad> | A", null, null), 1, 2, 4);
    assertRoles(list("- | E '", null, null), 0, 1, 4);
    assertRoles(list("a <space> <pad> <blank>", null, null), 3, 1, 4);
    assertRoles(list(String.join(" ", PIECES) + " |", null, null), 6, 4, 7);
    assertRoles(list("| a b", "first", null), 0, 1, 4);
    assertRoles(list("a b |", "0", null), 0, 3, 4);
    assertRoles(list("<unk> a |", "0", null), 0, 2, 3);
    assertRoles(list("* a + |", "*", "+"), 0, 2, 4);
    assertRoles(list("\u4e2d \u6587 <blank>", null, null), 2, TokenList.NONE, 3);
    assertThat(warnings).isEmpty();
    assertRoles(list("<blank> a b", null, null), 0, TokenList.NONE, 3);
    assertThat(warnings).singleElement().asString().contains("no token separates words");
  }

  @Test
  void refusesRolesThatCannotBe() {
    assertThatThrownBy(() -> list("<pad> | a", "2", null))
        .hasMessage("list: token 2 is 'a', and cannot be the blank; it seems to be 0, <pad>");
    assertThatThrownBy(() -> list("<pad> | a", "7", null)).hasMessageContaining("not among its 3");
    assertThatThrownBy(() -> list("<pad> | a", null, "0")).hasMessageContaining("and separator");
    assertThatThrownBy(() -> list("<pad> |", null, null)).hasMessageContaining("stands for text");
  }

  @Test
  void fitsTheListToItsNetworkOnlyByMarks() {
    TokenList tokens = list("<unk> | a <s> </s>", null, null);
    assertRoles(tokens.resized(3, "list"), 0, 1, 3);
    assertRoles(tokens.resized(8, "list"), 5, 1, 8);
    assertThatThrownBy(() -> tokens.resized(2, "list")).hasMessageContaining("config.json says 2");
  }

  @Test
  void spellsInAnyCaseAndNormalFormAndByEverySplit() {
    Speller upper = new Speller(list("<pad> | S E \u00c9", null, null), LetterCase.LOWER);
    assertThat(upper.spell("e\u0301\u00df").orElseThrow().steps())
        .extracting(Spelling.Step::token)
        .containsExactly(4, 2, 2);
    assertThat(upper.spell("sx")).isEmpty();
    TokenList cased = list("<pad> | a A", null, null);
    assertThat(new Speller(cased, LetterCase.MIXED).spell("A").orElseThrow().steps()).hasSize(1);
    assertThat(new Speller(cased, LetterCase.UPPER).spell("A").orElseThrow().steps()).hasSize(2);
    Speller pieces = new Speller(list("[PAD] a ab ##b ##bc ##c b", null, null), LetterCase.LOWER);
    assertThat(pieces.spell("abc").orElseThrow().steps())
        .extracting(Spelling.Step::token)
        .containsExactly(1, 2, 3, 4, 5);
  }

  @Test
  @Fuzzing
  void damagedFilesAreReadOrRefused() throws IOException {
    Path table = folder.resolve("tokens.bin");
    new TokenTable(list("<pad> | a b", null, null), LetterCase.LOWER, 0, true).write(table);
    assertThat(Fuzz.of(table).sealed().run(() -> TokenTable.read(table).speller().spell("ab")))
        .isPositive();
    Path json = Files.writeString(folder.resolve("tokenizer.json"), TOKENIZER);
    Path text = Files.writeString(folder.resolve("tokens.txt"), "<blk> 0\na 1\n| 2\nb 3\n#0 4\n");
    for (Path file : List.of(json, text, sentencePiece())) {
      Runnable use = () -> TokenList.of(TokenFiles.read(file), null, null, file, Progress.NONE);
      assertThat(Fuzz.of(file).run(use::run)).isPositive();
    }
  }

  private Path sentencePiece() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (String piece : PIECES) {
      byte[] name = piece.getBytes(UTF_8);
      out.write(new byte[] {0x0a, (byte) (name.length + 9), 0x0a, (byte) name.length});
      out.write(name);
      out.write(new byte[] {0x15, 0, 0, 0, 0, 0x18, 1});
    }
    out.write(new byte[] {0x12, 3, 0x0a, 1, 'x'});
    return Files.write(folder.resolve("sp.model"), out.toByteArray());
  }

  private List<String> read(String text) throws IOException {
    return TokenFiles.read(Files.writeString(folder.resolve("list"), text));
  }

  private void assertRefused(String text, String cause) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(QuerentException.class)
        .hasMessageContaining(cause);
  }

  private TokenList list(String names, @Nullable String blank, @Nullable String separator) {
    Progress progress =
        new Progress() {
          @Override
          public void warn(String message) {
            warnings.add(message);
          }
        };
    return TokenList.of(List.of(names.split(" ")), blank, separator, "list", progress);
  }

  private static void assertRoles(TokenList tokens, int blank, int separator, int size) {
    assertThat(List.of(tokens.blank(), tokens.separator(), tokens.size()))
        .containsExactly(blank, separator, size);
  }
}
