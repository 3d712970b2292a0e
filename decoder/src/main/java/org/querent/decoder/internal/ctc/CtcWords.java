package org.querent.decoder.internal.ctc;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.querent.decoder.internal.compile.Lexicon;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.decoder.internal.compile.WordNetwork;
import org.querent.decoder.internal.graph.GraphLayout;
import org.querent.decoder.internal.graph.Overlay;
import org.querent.decoder.internal.graph.SearchGraph;
import org.querent.decoder.internal.graph.Slot;
import org.querent.decoder.internal.words.WordCompiler;
import org.querent.io.Progress;
import org.querent.wfst.Fst;
import org.querent.wfst.Semiring;
import org.querent.wfst.ops.Determinize;

/** Words for a CTC model. A pronunciation without tokens stands for all ways to spell its word. */
public final class CtcWords implements WordCompiler {
  private final TokenTable table;
  private final TokenList tokens;
  private final Speller speller;
  private final @Nullable Lexicon lexicon;
  private final boolean spells;

  /** The words of a {@code lexicon} come first. */
  public CtcWords(TokenTable table, @Nullable Path lexicon, Progress progress) {
    this.table = table;
    this.tokens = table.tokens();
    this.speller = table.speller();
    this.lexicon = lexicon == null ? null : Lexicon.read(lexicon, tokens.names(), progress);
    this.spells = table.spells() && (this.lexicon == null || isSpelled(this.lexicon.all()));
  }

  /** False if the lexicon shows that the tokens are phones, whose names spell nothing. */
  public boolean spells() {
    return spells;
  }

  private boolean isSpelled(List<Pronunciation> entries) {
    return 2 * entries.stream().filter(this::isSpelled).count() > entries.size();
  }

  private boolean isSpelled(Pronunciation entry) {
    return Arrays.stream(entry.phones())
        .filter(token -> token != tokens.separator())
        .mapToObj(tokens::text)
        .collect(Collectors.joining())
        .equalsIgnoreCase(entry.word());
  }

  @Override
  public List<String> units() {
    return tokens.names();
  }

  @Override
  public Set<String> listed(Set<String> words) {
    return pronounce(words, Progress.NONE).keySet();
  }

  @Override
  public Map<String, List<Pronunciation>> pronounce(Collection<String> words, Progress progress) {
    Map<String, List<Pronunciation>> found = new LinkedHashMap<>();
    for (String word : words) {
      List<Pronunciation> given = lexicon == null ? List.of() : lexicon.pronunciations(word);
      if (!given.isEmpty()) {
        found.put(word, given);
      } else if (spells && speller.spell(word).isPresent()) {
        found.put(word, List.of(new Pronunciation(word, new int[0], 0)));
      }
    }
    return found;
  }

  @Override
  public Searchable add(
      SearchGraph graph, List<List<Pronunciation>> words, List<Overlay.Output> outputs) {
    Fst tree = CtcLexicon.singleWords(tokens, spellings(words));
    CtcTopology.Result added =
        CtcTopology.expandOverlay(Determinize.determinize(tree, Semiring.LOG), tokens);
    return new Searchable(
        Overlay.of(graph, graph.slot(), added.fst(), added.ports(), outputs), table.aligner());
  }

  @Override
  public Searchable compile(WordNetwork network) {
    return new Searchable(
        GraphLayout.of(graphOf(network).fst(), Labels.columns(tokens.size()), "the transcript"),
        table.aligner());
  }

  /** The TLG of a network, which has no slot. */
  public CtcCompiler.Graph graphOf(WordNetwork network) {
    SpelledWords words = new SpelledWords(network.words(), spellings(network.pronunciations()));
    Fst fst = CtcCompiler.compile(tokens, words, network.fst(), Progress.NONE);
    return new CtcCompiler.Graph(fst, network.words(), network.flatLm(), Slot.NONE);
  }

  private List<List<Spelling>> spellings(List<List<Pronunciation>> words) {
    List<List<Spelling>> spellings = new ArrayList<>();
    words.forEach(all -> spellings.add(all.stream().map(this::spelling).toList()));
    return spellings;
  }

  private Spelling spelling(Pronunciation entry) {
    if (entry.phones().length > 0) {
      return SpelledWords.spelling(entry, tokens, "the given pronunciations");
    }

    Spelling all = speller.spell(entry.word()).orElseThrow();
    return new Spelling(all.key(), all.length(), all.steps(), entry.cost());
  }
}
