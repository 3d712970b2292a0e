package org.querent.cli.internal.lattice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Console;
import org.querent.cli.internal.nbest.NbestBatch;
import org.querent.decoder.Word;
import org.querent.decoder.internal.results.RankedList;
import org.querent.decoder.internal.results.TuningGrid;
import org.querent.decoder.internal.results.WordErrors;

/** {@code tune --nbest-in}: a grid of LM scales and word penalties for each acoustic scale. */
final class NbestTuning {
  private static final double[] LM_SCALES = {
    0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 3
  };

  /** An added LM charges each word some 5 x its scale, which a bonus may have to make up for. */
  private static final double[] PENALTIES = {-8, -6, -4, -3, -2, -1, -0.5, -0.2, 0, 0.5, 1, 2, 3};

  /** The best grid, and the acoustic scale that it is for: NaN for the lists' own. */
  record Result(TuningGrid grid, double acousticScale) {}

  private final double[] acousticScales;
  private final List<TuningGrid> grids = new ArrayList<>();

  private NbestTuning(Arguments arguments, double[] acousticScales) {
    this.acousticScales = acousticScales;
    double[] lmScales = TuneCommand.axis(arguments, "lm-scales", Arrays.stream(LM_SCALES));
    double[] penalties = TuneCommand.axis(arguments, "word-penalties", Arrays.stream(PENALTIES));
    Arrays.stream(acousticScales).forEach(scale -> grids.add(new TuningGrid(lmScales, penalties)));
  }

  /** The acoustic scale is searched too if every list has its acoustic costs apart. */
  static Result run(
      Arguments arguments,
      List<String> moreFiles,
      double[] acousticScales,
      References references,
      Console console) {
    NbestTuning tuning = new NbestTuning(arguments, acousticScales);
    boolean[] allApart = {true};
    NbestTuning ownScale = new NbestTuning(arguments, new double[] {Double.NaN});
    new NbestBatch(arguments, moreFiles, console)
        .run(
            arguments.has("acoustic-scales"),
            (id, list) -> {
              List<String> reference = references.words(id);
              if (references.take(id) && reference != null) {
                List<WordErrors> errors =
                    list.entries().stream()
                        .map(entry -> entry.words().stream().map(Word::word).toList())
                        .map(words -> WordErrors.of(reference, references.comparable(words)))
                        .toList();
                ownScale.add(list, errors);
                allApart[0] &= list.hasAcousticCosts();
                if (allApart[0]) {
                  tuning.add(list, errors);
                }
              }
            });
    Result own = ownScale.best();
    Result rescaled = tuning.best();
    boolean better = errors(rescaled.grid()) < errors(own.grid());
    return allApart[0] && (better || arguments.has("acoustic-scales")) ? rescaled : own;
  }

  private void add(RankedList list, List<WordErrors> errors) {
    for (int i = 0; i < grids.size(); i++) {
      TuningGrid grid = grids.get(i);
      double acoustic = acousticScales[i];
      grid.add(
          IntStream.range(0, grid.rows() * grid.columns())
              .mapToObj(c -> new RankedList.Weights(grid.scale(c), grid.penalty(c), acoustic))
              .map(weights -> errors.get(list.best(weights)))
              .toList());
    }
  }

  private Result best() {
    int best = 0;
    for (int i = 1; i < grids.size(); i++) {
      best = errors(grids.get(i)) < errors(grids.get(best)) ? i : best;
    }
    return new Result(grids.get(best), acousticScales[best]);
  }

  private static long errors(TuningGrid grid) {
    return grid.errors(grid.best()).errors();
  }
}
