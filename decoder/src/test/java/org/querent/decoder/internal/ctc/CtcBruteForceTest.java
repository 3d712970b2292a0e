package org.querent.decoder.internal.ctc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.querent.decoder.Recognizer;
import org.querent.decoder.Transcript;
import org.querent.io.Progress;
import org.querent.io.internal.Scratch;
import org.querent.lm.LmState;

/** The whole decoder against every alignment of a few frames, collapsed and parsed by hand. */
class CtcBruteForceTest {
  private static final String BLANK = "<blank>";
  private static final String START = "\u2581";
  private static final double LN_10 = Math.log(10);
  private static final int INPUTS = 6;

  /** The tokens that the scores favour. */
  enum Style {
    LETTERS("|", "a", "b", "c"),
    UNSEPARATED("a", "b", "c"),
    PIECES(START, START + "a", START + "ab", "a", "b"),
    /** With so many more pieces, far apart in the list, that states share their arcs. */
    MANY_PIECES(START + "a", START + "b", "a", "b", "ab");

    private final String tokens;

    Style(String... tokens) {
      this.tokens = String.join(" ", tokens);
    }
  }

  @Property(tries = 80, seed = "6", shrinking = ShrinkingMode.OFF)
  void wideSearchFindsTheBestOfAllAlignments(
      @ForAll long seed, @ForAll Style style, @ForAll boolean spells, @ForAll boolean bigram)
      throws IOException {
    Task task = new Task(new Random(seed), style, spells);
    try (Scratch scratch = Scratch.beside(Path.of(System.getProperty("java.io.tmpdir"), "ctc"))) {
      Path folder = Files.createDirectories(scratch.path());
      Recognizer.Builder builder = task.builder(folder, bigram);
      Recognizer plain = builder.build();
      Recognizer withLists = builder.nbest(3).build();
      for (int input = 0; input < INPUTS; input++) {
        Frames scores = task.randomScores();
        Map<String, Double> all = task.sentences(scores);
        List<Double> cheapest = all.values().stream().sorted().toList();
        Transcript best = plain.recognize(scores);
        assertThat(best.reachedFinal()).isTrue();
        assertThat(best.cost()).isCloseTo(cheapest.get(0), within(2e-3));
        assertThat(all.get(best.text())).isCloseTo(cheapest.get(0), within(2e-3));
        // A lattice keeps only the best spelling of each unknown word.
        List<Transcript> nbest = withLists.recognize(scores).nbest();
        for (int rank = 0; rank < (spells ? 1 : Math.min(3, all.size())); rank++) {
          assertThat(nbest.get(rank).cost()).isCloseTo(cheapest.get(rank), within(2e-3));
          assertThat(all.get(nbest.get(rank).text())).isCloseTo(cheapest.get(rank), within(2e-3));
        }
      }
    }
  }

  /** The large LM knows the added words, so they must cost what they would in the graph. */
  @Property(tries = 40, seed = "7", shrinking = ShrinkingMode.OFF)
  void addedAndHotWordsCostWhatBruteForceSays(@ForAll long seed, @ForAll Style style)
      throws IOException {
    Task task = new Task(new Random(seed), style, false);
    List<String> added = task.words.subList(0, 1 + task.random.nextInt(3));
    String hot = task.words.get(3);
    try (Scratch scratch = Scratch.beside(Path.of(System.getProperty("java.io.tmpdir"), "ctc"))) {
      Path folder = Files.createDirectories(scratch.path());
      Recognizer plain =
          task.builder(folder, false)
              .smallLanguageModel(
                  Files.write(folder.resolve("less.arpa"), task.randomBigram(added)))
              .addWords(Files.write(folder.resolve("added.txt"), added))
              .build();
      Recognizer boosted = plain.withHotwords(Map.of(hot, 1.5));
      for (int input = 0; input < INPUTS; input++) {
        Frames scores = task.randomScores();
        Map<String, Double> all = task.sentences(scores);
        assertThat(plain.recognize(scores).cost())
            .isCloseTo(Collections.min(all.values()), within(2e-3));
        all.replaceAll(
            (text, cost) -> cost - 1.5 * Collections.frequency(List.of(text.split(" ")), hot));
        Transcript best = boosted.recognize(scores);
        assertThat(best.cost()).isCloseTo(Collections.min(all.values()), within(2e-3));
        assertThat(all.get(best.text())).isCloseTo(best.cost(), within(2e-3));
      }
    }
  }

  private static final class Task {
    private final Random random;
    private final Style style;
    private final List<String> heard = new ArrayList<>(List.of(BLANK));
    private final List<String> tokens = new ArrayList<>();
    private final List<String> words;
    private final HashedLm lm;
    private final float scale;
    private final float penalty;
    private final float spellingCost;
    private final float[] tokenCosts;

    Task(Random random, Style style, boolean spells) {
      this.random = random;
      this.style = style;
      heard.addAll(List.of(style.tokens.split(" ")));
      tokens.addAll(heard);
      TreeSet<String> known = new TreeSet<>();
      while (known.size() < 5) {
        known.add(
            String.join(
                "",
                random
                    .ints(1 + random.nextInt(3), 0, 2)
                    .mapToObj(i -> "ab".substring(i, i + 1))
                    .toList()));
      }
      for (int i = 0; style == Style.MANY_PIECES && i < 1100; i++) {
        tokens.add(i < 140 ? START + "x" + i : "<mark" + i + ">");
        known.add("x" + i % 140);
      }
      Collections.shuffle(tokens, random);
      words = List.copyOf(known);
      lm = new HashedLm(words, random.nextLong());
      scale = 0.5f + 2 * random.nextFloat();
      penalty = 3 * random.nextFloat() - 2;
      spellingCost = spells ? 6 * random.nextFloat() - 1 : Float.POSITIVE_INFINITY;
      TokenList list = TokenList.of(tokens, null, null, "tokens", Progress.NONE);
      tokenCosts = UnknownWords.tokenCosts(list, SpelledWords.of(words, list, "", Progress.NONE));
    }

    Recognizer.Builder builder(Path folder, boolean bigram) throws IOException {
      Recognizer.Builder builder =
          Recognizer.builder()
              .tokens(Files.write(folder.resolve("tokens.txt"), tokens))
              .languageModel(lm)
              .spellingCost(spellingCost)
              .acousticScale(scale)
              .wordPenalty(penalty)
              .beam(1e4)
              .latticeBeam(200)
              .maxActive(Integer.MAX_VALUE);
      return bigram
          ? builder.smallLanguageModel(
              Files.write(folder.resolve("small.arpa"), randomBigram(List.of())))
          : builder;
    }

    private List<String> randomBigram(List<String> without) {
      List<String> unigrams = new ArrayList<>();
      List<String> bigrams = new ArrayList<>();
      for (int first = 0; first < lm.size(); first++) {
        unigrams.add(-2 * random.nextFloat() + "\t" + lm.word(first) + "\t" + -random.nextFloat());
        for (int second = 0; second < 8 && first < 8 && first != lm.sentenceEnd(); second++) {
          if (second != lm.sentenceStart() && random.nextBoolean()) {
            bigrams.add(-2 * random.nextFloat() + "\t" + lm.word(first) + " " + lm.word(second));
          }
        }
      }
      for (List<String> lines : List.of(unigrams, bigrams)) {
        lines.removeIf(line -> !Collections.disjoint(List.of(line.split("\\s")), without));
      }
      return List.of(
          "\\data\\\nngram 1=" + unigrams.size() + "\nngram 2=" + bigrams.size(),
          "\n\\1-grams:\n" + String.join("\n", unigrams),
          "\n\\2-grams:\n" + String.join("\n", bigrams),
          "\n\\end\\");
    }

    /** Some frames are so surely blank that even this beam skips them. */
    Frames randomScores() {
      float[][] rows = new float[1 + random.nextInt(6)][tokens.size()];
      for (float[] row : rows) {
        Arrays.fill(row, Float.NEGATIVE_INFINITY);
        List<String> possible = random.nextInt(4) == 0 ? List.of(BLANK) : heard;
        double[] odds = random.doubles(possible.size()).map(x -> Math.exp(9 * x)).toArray();
        double sum = Arrays.stream(odds).sum();
        for (int i = 0; i < odds.length; i++) {
          row[tokens.indexOf(possible.get(i))] = (float) Math.log(odds[i] / sum);
        }
      }
      return new Frames(rows);
    }

    /** The cost of each sentence on its best alignment. */
    Map<String, Double> sentences(Frames scores) {
      Map<List<String>, Double> strings = new HashMap<>();
      int[] columns = heard.stream().mapToInt(tokens::indexOf).toArray();
      for (int code = (int) Math.pow(heard.size(), scores.frames()) - 1; code >= 0; code--) {
        List<String> collapsed = new ArrayList<>();
        double cost = 0;
        for (int frame = 0, rest = code, last = 0; frame < scores.frames(); frame++) {
          int token = rest % heard.size();
          cost -= scale * scores.rows()[frame][columns[token]];
          if (token != last && token != 0) {
            collapsed.add(heard.get(token));
          }
          last = token;
          rest /= heard.size();
        }
        if (Double.isFinite(cost)) {
          strings.merge(collapsed, cost, Math::min);
        }
      }
      Map<String, Double> sentences = new HashMap<>();
      LmState start = lm.newState();
      lm.beginSentence(start);
      strings.forEach((string, cost) -> parse(string, start, "", cost, sentences));
      return sentences;
    }

    private void parse(
        List<String> rest, LmState state, String text, double cost, Map<String, Double> found) {
      if (rest.isEmpty()) {
        double end = -LN_10 * lm.score(state, lm.sentenceEnd(), lm.newState());
        found.merge(text.strip(), cost + end, Math::min);
        return;
      }
      if (isSeparator(rest.get(0))) {
        parse(rest.subList(1, rest.size()), state, text, cost, found);
        return;
      }
      int length = 1;
      while (length < rest.size()
          && !isSeparator(rest.get(length))
          && !rest.get(length).startsWith(START)) {
        length++;
      }
      for (int to :
          IntStream.rangeClosed(style == Style.UNSEPARATED ? 1 : length, length).toArray()) {
        List<String> pieces = rest.subList(0, to);
        String word = String.join("", pieces).replace(START, "");
        double spelled = spellingCost + LN_10 * lm.score(lm.newState(), 0, lm.newState());
        spelled += pieces.stream().mapToDouble(piece -> tokenCosts[tokens.indexOf(piece)]).sum();
        for (int id : new TreeSet<>(List.of(lm.unknown(), lm.id(word)))) {
          LmState next = lm.newState();
          double step = penalty - LN_10 * lm.score(state, id, next);
          step += id == lm.unknown() ? spelled : 0;
          if (Double.isFinite(step)) {
            parse(rest.subList(to, rest.size()), next, text + " " + word, cost + step, found);
          }
        }
      }
    }

    private static boolean isSeparator(String token) {
      return token.equals("|") || token.equals(START);
    }
  }
}
