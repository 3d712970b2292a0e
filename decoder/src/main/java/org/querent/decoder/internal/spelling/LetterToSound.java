package org.querent.decoder.internal.spelling;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.io.Progress;
import org.querent.io.internal.IoErrors;
import org.querent.io.internal.Scratch;
import org.querent.lm.LanguageModel;
import org.querent.lm.LmState;
import org.querent.train.TrainOptions;
import org.querent.train.Trainer;

/** Guesses how a word of Latin letters is said. A word of the LM is as "x|K|S". It is immutable. */
public final class LetterToSound {
  /** The phones of the dictionary that it is trained on. */
  public static final List<String> ENGLISH =
      List.of(
          ("AA AE AH AO AW AY B CH D DH EH ER EY F G HH IH IY JH K L M N NG OW OY P R S SH T TH UH"
                  + " UW V W Y Z ZH")
              .split(" "));

  private static final int ORDER = 7;
  private static final String JOINT = "|";
  private static final Pattern PLAIN = Pattern.compile("[a-z']{1,60}");
  private static final Pattern ACCENTS = Pattern.compile("\\p{M}");

  /** Letters that are no other letter with an accent. */
  private static final Map<String, String> LIGATURES =
      Map.of("ß", "ss", "æ", "ae", "œ", "oe", "ø", "o", "ł", "l", "đ", "d", "ı", "i", "þ", "th");

  private static final int MOST_PATHS = 10;
  private static final int MOST_GUESSES = 3;

  /** A guess that costs this much more than the best is dropped. */
  private static final float GUESS_BEAM = 3;

  private static final float PATH_BEAM = 8;
  private static final float COST_PER_LOG10 = (float) -Math.log(10);

  private record Sound(int id, int[] phones) {}

  private record Guess(LmState state, int[] phones, float cost) {}

  private final LanguageModel model;
  private final Map<Character, List<Sound>> sounds = new HashMap<>();

  /** Reads what {@link #train} wrote, for an acoustic model that has all its phones. */
  public LetterToSound(LanguageModel model, List<String> phones) {
    this.model = model;
    for (int id = 0; id < model.vocabulary().size(); id++) {
      String[] parts = model.vocabulary().word(id).split(Pattern.quote(JOINT), -1);
      if (parts[0].length() == 1) {
        int[] said = Arrays.stream(parts).skip(1).mapToInt(phones::indexOf).toArray();
        sounds.computeIfAbsent(parts[0].charAt(0), c -> new ArrayList<>()).add(new Sound(id, said));
      }
    }
  }

  /** Writes the model of a dictionary in lower case, whose phones are {@link #ENGLISH}. */
  public static void train(List<Pronunciation> dictionary, Path target) {
    List<Pronunciation> plain =
        dictionary.stream().filter(entry -> PLAIN.matcher(entry.word()).matches()).toList();
    LetterAligner aligner = new LetterAligner(plain, ENGLISH.size());
    try (Scratch text = Scratch.beside(target)) {
      try (Writer out = Files.newBufferedWriter(text.path())) {
        for (Pronunciation entry : plain) {
          out.write(pairs(entry, aligner));
        }
      }
      Trainer.train(List.of(text.path()), target, TrainOptions.ofOrder(ORDER), Progress.NONE);
    } catch (IOException e) {
      throw IoErrors.of(target, e);
    }
  }

  private static String pairs(Pronunciation entry, LetterAligner aligner) {
    int[] shares = aligner.align(entry.word(), entry.phones());
    StringBuilder line = new StringBuilder();
    for (int letter = 0, phone = 0; shares != null && letter < shares.length; letter++) {
      line.append(entry.word().charAt(letter));
      for (int i = 0; i < shares[letter]; i++) {
        line.append(JOINT).append(ENGLISH.get(entry.phones()[phone++]));
      }
      line.append(letter + 1 < shares.length ? ' ' : '\n');
    }
    return line.toString();
  }

  /** Whether the word has only letters that a model can say. */
  public static boolean isPlain(String word) {
    return PLAIN.matcher(letters(word)).matches();
  }

  private static String letters(String word) {
    String letters = Normalizer.normalize(word.toLowerCase(Locale.ROOT), Normalizer.Form.NFD);
    letters = ACCENTS.matcher(letters).replaceAll("").replace("-", "");
    for (Map.Entry<String, String> ligature : LIGATURES.entrySet()) {
      letters = letters.replace(ligature.getKey(), ligature.getValue());
    }
    return letters;
  }

  /** The likeliest ways to say a word, the best at cost 0; none if it has a digit or a sign. */
  public List<Pronunciation> guess(String word) {
    String letters = letters(word);
    if (!PLAIN.matcher(letters).matches()) {
      return List.of();
    }
    LmState start = model.newState();
    model.beginSentence(start);
    List<Guess> paths = List.of(new Guess(start, new int[0], 0));
    for (int i = 0; i < letters.length(); i++) {
      paths = extend(paths, sounds.getOrDefault(letters.charAt(i), List.of()));
    }
    paths = extend(paths, List.of(new Sound(model.vocabulary().sentenceEnd(), new int[0])));
    List<Guess> said = paths.stream().filter(path -> path.phones().length > 0).toList();
    List<Pronunciation> guesses = new ArrayList<>();
    for (Guess path : said) {
      float cost = path.cost() - said.get(0).cost();
      if (guesses.size() < MOST_GUESSES
          && cost < GUESS_BEAM
          && guesses.stream().noneMatch(other -> Arrays.equals(other.phones(), path.phones()))) {
        guesses.add(new Pronunciation(word, path.phones(), cost));
      }
    }
    return guesses;
  }

  /** The best paths after one more letter, by rising cost. */
  private List<Guess> extend(List<Guess> paths, List<Sound> choices) {
    List<Guess> longer = new ArrayList<>();
    float limit = Float.POSITIVE_INFINITY;
    LmState state = model.newState();
    for (Guess path : paths) {
      for (int i = 0; i < choices.size() && path.cost() < limit; i++) {
        Sound sound = choices.get(i);
        float cost = path.cost() + COST_PER_LOG10 * model.score(path.state(), sound.id(), state);
        if (cost < limit) {
          limit = Math.min(limit, cost + PATH_BEAM);
          int[] phones = Arrays.copyOf(path.phones(), path.phones().length + sound.phones().length);
          System.arraycopy(sound.phones(), 0, phones, path.phones().length, sound.phones().length);
          longer.add(new Guess(state, phones, cost));
          state = model.newState();
        }
      }
    }
    longer.sort(Comparator.comparingDouble(Guess::cost));
    return longer.subList(0, Math.min(MOST_PATHS, longer.size()));
  }
}
