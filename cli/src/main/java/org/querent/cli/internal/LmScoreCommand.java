package org.querent.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.apache.commons.cli.Options;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.LineReader;
import org.querent.lm.internal.SentenceScorer;
import org.querent.lm.internal.arpa.Decimals;

/** {@code querent lm score}. */
final class LmScoreCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "lm score",
        "MODEL [TEXT]",
        "print each sentence's log10 probability, its words' and their n-gram lengths",
        "querent lm score model.arpa.gz sentences.txt");
  }

  @Override
  public Options options() {
    return LmOptions.addTo(new Options());
  }

  @Override
  public void run(Arguments arguments, Console console) {
    int modelOperands = arguments.has("lm") ? 0 : 1;
    List<Path> paths = arguments.paths(modelOperands, modelOperands + 1);
    LmOptions models = LmOptions.from(arguments, paths.subList(0, modelOperands));
    Path text = paths.size() > modelOperands ? paths.get(modelOperands) : Path.of("-");
    boolean typed = Inputs.isStandard(text);
    if (typed && models.models().stream().anyMatch(Inputs::isStandard)) {
      throw new UsageException("the model and the text cannot both come from standard input");
    }
    try (LineReader lines = LineReader.open(text)) {
      SentenceScorer scorer = new SentenceScorer(models.open(console));
      long empty = 0;
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        // As in "lm score A --lm B", where the second model would be taken for the text.
        if (line.equals("\\data\\")) {
          throw lines.error(
              "this is an ARPA model, not a text; to mix models, give each with --lm");
        }
        List<String> words = LineReader.fields(line);
        empty += words.isEmpty() ? 1 : 0;
        console.println(format(scorer.score(words)));
        if (typed) {
          // Another program may be waiting for this answer before it sends the next line.
          console.flush();
        }
      }
      console.flush();
      summarize(scorer, lines.name(), console);
      if (empty > 0) {
        console.warn(
            lines.name()
                + ": "
                + empty
                + " empty line(s) count as sentences, as in KenLM; remove them for the perplexity of the rest");
      }
    }
  }

  private static String format(SentenceScorer.Scores scores) {
    StringJoiner probabilities = new StringJoiner(" ");
    StringJoiner lengths = new StringJoiner(" ");
    for (int i = 0; i < scores.tokens(); i++) {
      probabilities.add(Decimals.format(scores.logProbability(i)));
      lengths.add(Integer.toString(scores.matchedLength(i)));
    }
    return Decimals.format(scores.total()) + "\t" + probabilities + "\t" + lengths;
  }

  /** An unknown word in a model without {@code <unk>} can give a hundred digits. */
  static String formatPerplexity(double perplexity) {
    return String.format(Locale.ROOT, perplexity < 1e9 ? "%.2f" : "%.6e", perplexity);
  }

  private static void summarize(SentenceScorer scorer, String text, Console console) {
    if (scorer.tokens() == 0) {
      console.warn(text + " has no sentences");
      return;
    }
    console.note(
        String.format(
            Locale.ROOT,
            "perplexity %s with the %d unknown words among %d tokens, %s without them",
            formatPerplexity(scorer.perplexity()),
            scorer.unknownTokens(),
            scorer.tokens(),
            formatPerplexity(scorer.knownPerplexity())));
    if (2 * scorer.unknownTokens() > scorer.tokens()) {
      console.warn("the model lacks most words of " + text + "; do they differ in letter case?");
    }
  }
}
