package org.querent.decoder.internal.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.Lazy;
import org.querent.acoustic.internal.sphinx.Bundled;
import org.querent.decoder.internal.compile.CompiledGraph;
import org.querent.decoder.internal.compile.GraphCompiler;
import org.querent.decoder.internal.compile.GraphOptions;
import org.querent.decoder.internal.compile.Lexicon;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.decoder.internal.compile.OverlayCompiler;
import org.querent.decoder.internal.compile.SphinxHmms;
import org.querent.decoder.internal.compile.WordNetwork;
import org.querent.decoder.internal.graph.GraphLayout;
import org.querent.decoder.internal.graph.Overlay;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.results.LexiconAligner;
import org.querent.decoder.internal.spelling.LetterToSound;
import org.querent.decoder.internal.words.WordCompiler;
import org.querent.decoder.internal.words.Wording;
import org.querent.io.Progress;
import org.querent.io.internal.Cache;
import org.querent.lm.LanguageModels;

/**
 * Words for a Sphinx model. The user's own pronunciations come first. A model with the phones of US
 * English then has the bundled dictionary, and last a guess from the spelling.
 */
final class SphinxWords implements WordCompiler {
  /** Raise the number when training would give another model. */
  private static final String SPELLING_MODEL = Bundled.ID + "-spelling-1.qlm";

  private final SphinxHmms model;
  private final Function<String, List<Pronunciation>> own;
  private final @Nullable Lazy<PhoneFile> graphPhones;
  private final boolean isEnglish;
  private final Lazy<LetterToSound> letterToSound;

  /** Words can be added only to the graph whose {@code graphPhones} are given. */
  SphinxWords(
      SphinxHmms model,
      Function<String, List<Pronunciation>> own,
      @Nullable Lazy<PhoneFile> graphPhones,
      Progress progress) {
    this.model = model;
    this.own = own;
    this.graphPhones = graphPhones;
    this.isEnglish = new HashSet<>(model.basePhones()).containsAll(LetterToSound.ENGLISH);
    this.letterToSound = new Lazy<>(() -> openSpellingModel(progress));
  }

  /** What a lexicon has, or nothing without one. */
  static Function<String, List<Pronunciation>> lookUpIn(
      @Nullable Path lexicon, SphinxHmms model, Progress progress) {
    return lexicon == null
        ? word -> List.of()
        : Lexicon.read(lexicon, model.basePhones(), progress)::pronunciations;
  }

  @Override
  public List<String> units() {
    return model.basePhones();
  }

  @Override
  public Set<String> listed(Set<String> words) {
    return lookUp(words).keySet();
  }

  @Override
  public Map<String, List<Pronunciation>> pronounce(Collection<String> words, Progress progress) {
    Map<String, List<Pronunciation>> listed = lookUp(words);
    Map<String, List<Pronunciation>> found = new LinkedHashMap<>();
    List<String> guesses = new ArrayList<>();
    for (String word : words) {
      List<Pronunciation> all = listed.get(word);
      if (all == null && isEnglish && LetterToSound.isPlain(word)) {
        all = letterToSound.get().guess(word);
        all.stream().limit(1).forEach(best -> guesses.add(word + " (" + names(best) + ")"));
      }
      if (all != null && !all.isEmpty()) {
        found.put(word, all);
      }
    }
    if (!guesses.isEmpty()) {
      progress.warn(
          "the dictionary lacks "
              + guesses.size()
              + " word(s), which are said as they are spelled: "
              + Wording.named(guesses));
    }
    return found;
  }

  @Override
  public Searchable add(
      SearchGraph graph, List<List<Pronunciation>> words, List<Overlay.Output> outputs) {
    PhoneFile phones = Objects.requireNonNull(graphPhones).get();
    Map<Integer, int[][]> added = new HashMap<>();
    for (int i = 0; i < words.size(); i++) {
      added.put(outputs.get(i).word(), model.withPositions(words.get(i)));
    }
    return new Searchable(
        OverlayCompiler.add(graph, model, phones.transitions(), words, outputs),
        new LexiconAligner(
            phones.transitions(),
            word -> added.getOrDefault(word, phones.pronunciations(word)),
            phones::isFiller));
  }

  @Override
  public List<Pronunciation> pronunciations(int label, String word) {
    return Objects.requireNonNull(graphPhones).get().pronunciations(label, word);
  }

  @Override
  public Searchable compile(WordNetwork network) {
    CompiledGraph graph = GraphCompiler.compile(model, network, GraphOptions.DEFAULT);
    return new Searchable(
        GraphLayout.of(graph.fst(), graph.transitions().pdf(), "the transcript"),
        new LexiconAligner(
            graph.transitions(),
            word -> graph.pronunciations()[word],
            phone -> graph.fillers()[phone]));
  }

  private Map<String, List<Pronunciation>> lookUp(Collection<String> words) {
    Map<String, List<Pronunciation>> found = new LinkedHashMap<>();
    words.forEach(word -> found.put(word, own.apply(word)));
    if (isEnglish && found.containsValue(List.of())) {
      Lexicon bundled = Lexicon.select(Bundled.dictionary(Cache.standard()), units(), words);
      found.replaceAll((word, all) -> all.isEmpty() ? bundled.pronunciations(word) : all);
    }
    found.values().removeIf(List::isEmpty);
    return found;
  }

  private LetterToSound openSpellingModel(Progress progress) {
    Cache cache = Cache.standard();
    return cache.open(
        SPELLING_MODEL,
        target -> {
          progress.begin("learning how English is pronounced, which is done once", 0);
          Lexicon dictionary =
              Lexicon.read(Bundled.dictionary(cache), LetterToSound.ENGLISH, progress);
          LetterToSound.train(dictionary.all(), target);
          progress.end();
        },
        file -> new LetterToSound(LanguageModels.open(file), units()),
        progress);
  }

  private String names(Pronunciation pronunciation) {
    return Arrays.stream(pronunciation.phones())
        .mapToObj(units()::get)
        .collect(Collectors.joining(" "));
  }
}
