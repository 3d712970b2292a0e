package org.querent.decoder.internal.grammar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.decoder.internal.compile.WordNetwork;
import org.querent.decoder.internal.words.Pronouncer;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.wfst.Fst;

class GrammarFileTest {
  private static final String LIGHTS =
      """
      #JSGF V1.0 UTF-8 en;
      grammar home.lights; // a comment
      /** Another,
          of two lines. */
      public <command> = [Please] <action> {do \\} it} <things>;
      <action> = /3/ "turn on" | /1.0f/ dim | /0/ smash | <VOID> never;
      <things> = lamp (and <lights.things> | <NULL>);
      """;

  /** It can say every word without a digit. */
  private static final Pronouncer LETTERS =
      new Pronouncer() {
        @Override
        public List<String> units() {
          return List.of("A");
        }

        @Override
        public Set<String> listed(Set<String> words) {
          return Set.of();
        }

        @Override
        public Map<String, List<Pronunciation>> pronounce(
            Collection<String> words, Progress progress) {
          Map<String, List<Pronunciation>> found = new HashMap<>();
          words.stream()
              .filter(word -> word.chars().noneMatch(Character::isDigit))
              .forEach(word -> found.put(word, List.of(new Pronunciation(word, new int[1], 0))));
          return found;
        }
      };

  @TempDir Path folder;

  /** One part of a grammar, and the regular expression that means the same. */
  private record Part(String jsgf, String regex) {}

  @Test
  void acceptsWhatARegularExpressionDoes() throws IOException {
    Random random = new Random(3);
    List<String> sentences = new ArrayList<>(List.of(""));
    for (int i = 0; sentences.get(i).length() < 5; i++) {
      for (char word = 'a'; word <= 'c'; word++) {
        sentences.add(sentences.get(i) + word);
      }
    }
    for (int round = 0; round < 60; round++) {
      List<String> rules = new ArrayList<>();
      Part part = part(random, 3, rules);
      WordNetwork network = read("public <s> = " + part.jsgf() + ";\n" + String.join("\n", rules));
      Pattern regex = Pattern.compile(part.regex());
      for (String sentence : sentences) {
        assertThat(Double.isFinite(cost(network, String.join(" ", sentence.split("")))))
            .as("%s in %s %s", sentence, part.jsgf(), rules)
            .isEqualTo(regex.matcher(sentence).matches());
      }
    }
  }

  private static Part part(Random random, int depth, List<String> rules) {
    if (depth == 0) {
      String word = String.valueOf((char) ('a' + random.nextInt(3)));
      return new Part(word, word);
    }
    Part x = part(random, random.nextInt(depth), rules);
    Part y = part(random, depth - 1, rules);
    String rule = "<r" + rules.size() + ">";
    return switch (random.nextInt(7)) {
      case 0, 1 -> new Part(x.jsgf() + " " + y.jsgf(), x.regex() + y.regex());
      case 2 ->
          new Part("(" + x.jsgf() + "|" + y.jsgf() + ")", "(" + x.regex() + "|" + y.regex() + ")");
      case 3 -> new Part("[" + y.jsgf() + "]", "(" + y.regex() + ")?");
      case 4 -> new Part("(" + y.jsgf() + ")*", "(" + y.regex() + ")*");
      case 5 -> new Part("(" + y.jsgf() + ")+", "(" + y.regex() + ")+");
      default -> {
        rules.add(rule + " = " + x.jsgf() + " " + rule + " | " + y.jsgf() + ";");
        yield new Part(rule, "(" + x.regex() + ")*" + y.regex());
      }
    };
  }

  @Test
  void weightsAreSharesOfTheirAlternatives() throws IOException {
    WordNetwork network = read(LIGHTS);
    assertThat(cost(network, "please turn on lamp")).isCloseTo(-Math.log(0.6 / 2), within(1e-4));
    assertThat(cost(network, "dim lamp and lamp")).isCloseTo(-Math.log(0.2 / 4), within(1e-4));
    assertThat(cost(network, "smash lamp")).isInfinite();
    assertThat(cost(network, "never lamp")).isInfinite();
  }

  @Test
  void loopsThatDifferInWeightLoseTheirWeights() throws IOException {
    WordNetwork network = read("public <s> = (a | b)* x | (a | b | c)* y;");
    assertThat(cost(network, "a b c y")).isZero();
    assertThat(cost(network, "a b c x")).isInfinite();
  }

  @Test
  void importsPublicRulesFromAFileBesideIt() throws IOException {
    Files.writeString(folder.resolve("lights.gram"), LIGHTS);
    WordNetwork network = read("#JSGF V1.0;\nimport <home.lights.*>;\npublic <s> = now <command>;");
    assertThat(cost(network, "now dim lamp")).isFinite();
    assertThat(cost(network, "dim lamp")).isInfinite();
    assertThatThrownBy(() -> read("import <home.lights.*>;\npublic <s> = <action>;"))
        .hasMessageEndingWith("line 2: <action> is not defined");
  }

  @Test
  void aPhraseListTakesOneLineAsPeopleWriteIt() throws IOException {
    WordNetwork network = read("\ufeff# phrases\r\nLights ON!\r\n\r\nlights\u00a0off, please\r\n");
    assertThat(cost(network, "lights on")).isCloseTo(Math.log(2), within(1e-4));
    assertThat(cost(network, "lights off please")).isFinite();
    assertThat(cost(network, "lights on lights on")).isInfinite();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      value = {
        "public <s> = a <t>;~line 1: <t> is not defined",
        "public <s> = <s> a | b;~line 1: <s> is used within itself",
        "public <s> = a <s> b | c;~line 1: <s> is used within itself",
        "public <s> = (a | b;~line 1: expected ')', found ';'",
        "public <s> = a\\npublic <t> = b;~line 2: expected ';', found '='",
        "public <s> = a;\\n<s> = b;~line 2: the rule <s> is defined twice",
        "public <s> = /x/ a;~line 1: the weight /x/ is not a number",
        "public <s> = a; /* b~line 1: /* is not closed by */",
        "<s> = a;~no rule is public",
        "public <s> = <VOID> a;~lets no word be said",
        "import <x.y>;\\npublic <s> = a;~line 1: <x.y> needs the file",
        "room 101~no pronunciation can be found for 101",
        "a\\nlights (on | off)~line 2: a phrase list has plain words",
        "# nothing~it has no phrase"
      })
  void namesThePlaceAndTheCause(String text, String message) {
    assertThatThrownBy(() -> read(text.replace("\\n", "\n")))
        .isInstanceOf(QuerentException.class)
        .hasMessageContainingAll("grammar", message);
  }

  @Test
  void refusesWhatWouldFillTheHeapOrTheStack() {
    StringBuilder doubling = new StringBuilder("public <r0> = <r1> <r1>;\n<r40> = a;\n");
    for (int i = 1; i < 40; i++) {
      doubling.append("<r" + i + "> = <r" + (i + 1) + "> <r" + (i + 1) + ">;\n");
    }
    assertThatThrownBy(() -> read(doubling.toString())).hasMessageContaining("too large");
    assertThatThrownBy(() -> read("public <s> = " + "(".repeat(100_000)))
        .hasMessageContaining("deep");
  }

  @Test
  @Fuzzing
  void survivesDamage() throws IOException {
    Path file = Files.writeString(folder.resolve("grammar"), LIGHTS);
    assertThat(Fuzz.of(file).run(() -> GrammarFile.read(file, LETTERS, Progress.NONE)))
        .isPositive();
  }

  private WordNetwork read(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("grammar"), text);
    return GrammarFile.read(file, LETTERS, Progress.NONE);
  }

  private static double cost(WordNetwork network, String sentence) {
    Fst fst = network.fst();
    int state = fst.start();
    double cost = 0;
    for (String word : sentence.isEmpty() ? List.<String>of() : List.of(sentence.split(" "))) {
      int arc = fst.firstArc(state);
      while (arc < fst.endArc(state) && !network.words().get(fst.input(arc)).equals(word)) {
        arc++;
      }
      if (arc == fst.endArc(state)) {
        return Double.POSITIVE_INFINITY;
      }
      cost += fst.weight(arc);
      state = fst.target(arc);
    }
    return cost + fst.finalWeight(state);
  }
}
