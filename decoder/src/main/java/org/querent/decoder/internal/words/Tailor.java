package org.querent.decoder.internal.words;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.Lazy;
import org.querent.decoder.internal.compile.Lexicon;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.decoder.internal.compile.WordForms;
import org.querent.decoder.internal.graph.Overlay;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.lm.LanguageModel;
import org.querent.wfst.SymbolTable;

/** Fits users' words to one graph. It loads nothing until there are some. Threads may share it. */
public final class Tailor {
  /** The unigram of a word that the user adds, and so expects to hear. */
  private static final float ADDED_LOG10 = -5;

  /** That of a hot word that has to be added. It is as rare as any, and has its boost to come. */
  private static final float HOT_LOG10 = -6.5f;

  private static final float COST_PER_LOG10 = (float) -Math.log(10);

  private static final String NO_SLOT =
      "only a graph that Querent built from an LM can take new words";

  /** A hot word of the graph that costs less than this survives pruning by itself. */
  private static final float RARE = 11;

  /** A word that the graph lacks, or says otherwise, and its log10 unigram. */
  record Added(String name, float log10, List<Pronunciation> pronunciations) {}

  private final SearchGraph graph;
  private final SymbolTable words;
  private final Lazy<GraphVocabulary> vocabulary;
  private final Lazy<Optional<WordCompiler>> compiler;
  private final Supplier<LanguageModel> smallLm;
  private final Progress progress;

  public Tailor(
      SearchGraph graph,
      SymbolTable words,
      Supplier<Optional<WordCompiler>> compiler,
      Supplier<LanguageModel> smallLm,
      Progress progress) {
    this.graph = graph;
    this.words = words;
    this.vocabulary = new Lazy<>(() -> new GraphVocabulary(graph, words));
    this.compiler = new Lazy<>(() -> graph.hasSlot() ? compiler.get() : Optional.empty());
    this.smallLm = smallLm;
    this.progress = progress;
  }

  /**
   * Reads a lexicon in which a word may stand alone. Such a word is looked up or guessed, unless
   * the graph has it.
   */
  public List<List<Pronunciation>> readWords(Path file) {
    String name = Inputs.name(file);
    WordCompiler model = compiler.get().orElseThrow(() -> new QuerentException(name, NO_SLOT));
    Lexicon lexicon = Lexicon.readWords(file, model.units(), progress);
    List<String> bare =
        lexicon.words().stream()
            .filter(word -> lexicon.pronunciations(word).isEmpty() && !vocabulary.get().has(word))
            .toList();
    Map<String, List<Pronunciation>> found = model.pronounce(bare, progress);
    List<String> unknown = bare.stream().filter(word -> !found.containsKey(word)).toList();
    if (!unknown.isEmpty()) {
      throw new QuerentException(
          name,
          "no pronunciation can be found for "
              + Wording.named(unknown)
              + "; write each one's phones or tokens after it");
    }
    List<List<Pronunciation>> added = new ArrayList<>();
    for (String word : lexicon.words()) {
      List<Pronunciation> all = found.getOrDefault(word, lexicon.pronunciations(word));
      if (!all.isEmpty()) {
        added.add(
            all.stream().map(one -> new Pronunciation(word, one.phones(), one.cost())).toList());
      }
    }
    return added;
  }

  /** Adds the words, and the hot words that the graph lacks. It warns of those that it cannot. */
  public Tailored fit(UserWords user) {
    if (user.hotwords().isEmpty() && user.added().isEmpty()) {
      return new Tailored(graph, words, List.of(), null, null, List.of());
    }
    Labels labels = new Labels();
    user.added().forEach(word -> labels.add(word.get(0).word(), ADDED_LOG10, word));
    List<String> unused = new ArrayList<>();
    List<PhraseMatcher.Boost> boosts = boosts(user, labels, unused);
    if (!unused.isEmpty()) {
      progress.warn(
          unused.size()
              + " hot word(s) are not used: "
              + Wording.named(unused)
              + "; the graph lacks them, and "
              + (graph.hasSlot()
                  ? "no pronunciation can be found (write numbers as words, or use --add-words)"
                  : NO_SLOT));
    }
    int[] sameWord = labels.sameWord();
    PhraseMatcher matcher =
        boosts.isEmpty() ? null : new PhraseMatcher(boosts, sameWord, vocabulary.get().fillers());
    WordCompiler.Searchable extended =
        graph.hasSlot() ? overlay(labels.added, boosts, sameWord) : null;
    return extended == null
        ? new Tailored(graph, words, List.of(), null, matcher, List.copyOf(unused))
        : new Tailored(
            extended.graph(),
            words,
            labels.added,
            extended.aligner(),
            matcher,
            List.copyOf(unused));
  }

  /**
   * A boost comes with a word's label, and a rare word is mostly pruned before that. So the overlay
   * lends a hot word its boost from the first phone to the label, and has a second path for each
   * rare one of the graph. That costs what the graph's own path by back-off does, so it changes
   * nothing but what survives.
   */
  private WordCompiler.@Nullable Searchable overlay(
      List<Added> added, List<PhraseMatcher.Boost> boosts, int[] sameWord) {
    Map<Integer, Float> loans = new LinkedHashMap<>();
    for (PhraseMatcher.Boost boost : boosts) {
      if (boost.weight() > 0) {
        loans.merge(boost.labels().getInt(0), boost.weight(), Math::max);
      }
    }
    List<List<Pronunciation>> all = new ArrayList<>();
    List<Overlay.Output> outputs = new ArrayList<>();
    for (int i = 0; i < added.size(); i++) {
      float loan = loans.getOrDefault(sameWord[words.limit() + i], 0f);
      all.add(priced(added.get(i).pronunciations(), COST_PER_LOG10 * added.get(i).log10() - loan));
      outputs.add(new Overlay.Output(words.limit() + i, loan));
    }
    for (int label : loans.keySet().stream().filter(graph::hasWord).toList()) {
      float loan = loans.getOrDefault(label, 0f);
      String word = Objects.requireNonNull(words.symbol(label));
      float cost = COST_PER_LOG10 * ExtendedModel.byBackOff(smallLm.get(), word);
      List<Pronunciation> own =
          cost > RARE && Float.isFinite(cost)
              ? compiler.get().orElseThrow().pronunciations(label, word)
              : List.of();
      if (!own.isEmpty()) {
        all.add(priced(own, cost - loan));
        outputs.add(new Overlay.Output(label, loan));
      }
    }
    return all.isEmpty() ? null : compiler.get().orElseThrow().add(graph, all, outputs);
  }

  private static List<Pronunciation> priced(List<Pronunciation> word, float cost) {
    return word.stream()
        .map(one -> new Pronunciation(one.word(), one.phones(), one.cost() + cost))
        .toList();
  }

  private List<PhraseMatcher.Boost> boosts(UserWords user, Labels labels, List<String> unused) {
    Wording wording =
        new Wording(
            user.hotwords().stream().flatMap(one -> Wording.tokens(one.text()).stream()).toList(),
            labels::has,
            forms -> compiler.get().map(model -> model.listed(forms)).orElse(Set.of()));
    Map<String, String> lacking = new LinkedHashMap<>();
    for (Phrase phrase : user.hotwords()) {
      for (String word : wording.allWords(phrase.text())) {
        if (!labels.has(word) && weight(phrase, user) >= 0) {
          lacking.putIfAbsent(WordForms.folded(word), word);
        }
      }
    }
    if (!lacking.isEmpty() && compiler.get().isPresent()) {
      compiler
          .get()
          .orElseThrow()
          .pronounce(lacking.values(), progress)
          .forEach((word, pronunciations) -> labels.add(word, HOT_LOG10, pronunciations));
    }
    List<PhraseMatcher.Boost> boosts = new ArrayList<>();
    for (Phrase phrase : user.hotwords()) {
      IntArrayList ids = new IntArrayList();
      wording.allWords(phrase.text()).forEach(word -> ids.add(labels.of(word)));
      if (!ids.isEmpty() && !ids.contains(0)) {
        boosts.add(new PhraseMatcher.Boost(ids, weight(phrase, user)));
      } else if (weight(phrase, user) >= 0) {
        unused.add(phrase.text());
      }
    }
    return boosts;
  }

  private static float weight(Phrase phrase, UserWords user) {
    return Objects.requireNonNullElse(phrase.weight(), user.boost());
  }

  /** The graph's labels and those added so far. */
  private final class Labels {
    final List<Added> added = new ArrayList<>();
    private final Object2IntOpenHashMap<String> ofAdded = new Object2IntOpenHashMap<>();

    void add(String word, float log10, List<Pronunciation> pronunciations) {
      String known = vocabulary.get().has(word) ? words.symbol(of(word)) : null;
      ofAdded.putIfAbsent(WordForms.folded(word), words.limit() + added.size());
      added.add(
          new Added(known == null ? vocabulary.get().cased(word) : known, log10, pronunciations));
    }

    /** The first label of a word, or 0. */
    int of(String word) {
      int label = vocabulary.get().label(word);
      return label != 0 ? label : ofAdded.getInt(WordForms.folded(word));
    }

    boolean has(String word) {
      return of(word) != 0;
    }

    int[] sameWord() {
      int[] labels = new int[words.limit() + added.size()];
      Arrays.setAll(
          labels,
          label -> label < words.limit() ? label : of(added.get(label - words.limit()).name()));
      return labels;
    }
  }
}
