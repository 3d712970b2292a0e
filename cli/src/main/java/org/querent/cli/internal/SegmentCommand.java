package org.querent.cli.internal;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.querent.cli.internal.output.Decimals;
import org.querent.cli.internal.output.Format;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.decoder.internal.segment.Segmenter;
import org.querent.decoder.internal.segment.Segmenter.Segmentation;
import org.querent.decoder.internal.segment.WordMatches;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.LineReader;
import org.querent.io.internal.OrderedPool;

/** {@code querent segment}. */
final class SegmentCommand implements Command {
  private enum Output {
    TEXT,
    JSON
  }

  @Override
  public Help help() {
    return new Help(
        "segment",
        "[TEXT]",
        "put spaces between the words of Chinese text, hashtags or URLs",
        "querent segment --lm words.arpa.gz hashtags.txt");
  }

  @Override
  public Options options() {
    return LmOptions.addTo(new Options())
        .addOption(
            Command.option(
                "unknown-cost",
                "X",
                "of a word that the LM lacks, beside its spelling (default: 4)"))
        .addOption(Command.option("nbest", "N", "print the N best ways to cut each line"))
        .addOption(Command.option("format", "NAME", "text (the default) or json"))
        .addOption(Command.flag("evaluate", "take out the text's spaces, and score against them"))
        .addOption(Command.option("threads", "N", "(default: all cores; 1 for standard input)"));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    Path text = arguments.paths(0, 1).stream().findFirst().orElse(Path.of("-"));
    LmOptions lm = LmOptions.from(arguments);
    float unknownCost =
        arguments
            .number("unknown-cost")
            .map(Double::floatValue)
            .orElse(Segmenter.DEFAULT_UNKNOWN_COST);
    int nbest = arguments.integer("nbest", 1, Format.MAX_NBEST).orElse(0);
    Output output = arguments.choice("format", Output.class).orElse(Output.TEXT);
    // Another program may be waiting for an answer before it sends the next line.
    boolean typed = Inputs.isStandard(text);
    int threads = typed && !arguments.has("threads") ? 1 : arguments.threads();
    if (Math.abs(unknownCost) > Segmenter.MAX_UNKNOWN_COST) {
      throw new UsageException("--unknown-cost takes a number from -1000 to 1000");
    }
    if (typed && lm.models().stream().anyMatch(Inputs::isStandard)) {
      throw new UsageException("the model and the text cannot both come from standard input");
    }
    if (arguments.has("evaluate") && (nbest > 0 || arguments.has("format"))) {
      throw new UsageException("--evaluate prints one summary, and takes no --nbest or --format");
    }
    try (LineReader reader = LineReader.open(text)) {
      Segmenter segmenter =
          new Segmenter(new LmPair.Named(lm.open(console), lm.name()), unknownCost);
      Iterator<String> lines =
          Stream.generate(reader::readLine).takeWhile(Objects::nonNull).iterator();
      if (arguments.has("evaluate")) {
        console.println(evaluate(segmenter, lines, threads, reader.name()).summary());
        return;
      }
      long[] number = {0};
      OrderedPool.run(
          lines,
          threads,
          line -> nbest > 0 ? segmenter.best(line, nbest) : List.of(segmenter.best(line)),
          found -> {
            print(++number[0], found, nbest > 0, output, console);
            if (typed) {
              console.flush();
            }
          });
    }
  }

  private static WordMatches evaluate(
      Segmenter segmenter, Iterator<String> lines, int threads, String name) {
    WordMatches[] total = {WordMatches.NONE};
    OrderedPool.run(
        lines,
        threads,
        line -> WordMatches.of(line, segmenter.best(WordMatches.joined(line)).text()),
        matches -> total[0] = total[0].plus(matches));
    if (total[0].wanted() == 0) {
      throw new QuerentException(name, "the text has no words");
    }
    return total[0];
  }

  private static void print(
      long number, List<Segmentation> found, boolean asList, Output output, Console console) {
    if (output == Output.JSON) {
      String list =
          found.stream()
              .map(entry -> "{" + fields(entry) + "}")
              .collect(Collectors.joining(",", ",\"nbest\":[", "]"));
      console.println(
          "{\"id\":\"" + number + "\"," + fields(found.get(0)) + (asList ? list : "") + "}");
    } else if (asList) {
      for (int i = 0; i < found.size(); i++) {
        console.println((number + "-" + (i + 1) + " " + found.get(i).text()).stripTrailing());
      }
    } else {
      console.println(found.get(0).text());
    }
  }

  private static String fields(Segmentation entry) {
    String text = new String(JsonStringEncoder.getInstance().quoteAsString(entry.text()));
    return "\"text\":\"" + text + "\",\"cost\":" + Decimals.fixed(entry.cost(), 4);
  }
}
