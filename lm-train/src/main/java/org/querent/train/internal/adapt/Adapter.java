package org.querent.train.internal.adapt;

import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.lm.internal.SpecialWords;
import org.querent.lm.internal.table.NgramTable;
import org.querent.train.internal.sort.Tasks;
import org.querent.train.internal.text.CountReader;
import org.querent.train.internal.text.InputFiles;

/** Adapts a model to count files. The model and the n-grams that it gains are held in the heap. */
public final class Adapter {
  /** An adapted model, its weight, and the perplexity of the text that it was tuned on. */
  public record Tuned(
      NgramTable model, double weight, double perplexityBefore, double perplexityAfter) {}

  /** Quantized models miss one by a few hundredths, and stupid backoff by a few tenths. */
  private static final double MAX_MEAN_ERROR = 0.1;

  private static final int HISTORIES_IN_A_TASK = 1 << 8;

  private final NgramTable model;
  private final InputFiles counts;
  private final AdaptOptions options;
  private final Progress progress;

  /** The words that the model can predict, and the two marks. */
  private final Object2IntMap<String> ids = new Object2IntOpenHashMap<>();

  /**
   * Checks the inputs.
   *
   * @param name what to call the model in messages
   * @param counts count files and Web 1T folders
   */
  public Adapter(
      NgramTable model, String name, List<Path> counts, AdaptOptions options, Progress progress) {
    this.model = model;
    this.counts = InputFiles.of(CountReader.files(counts, options.length()));
    this.options = options;
    this.progress = this.counts.audience(progress);
    int unknown = model.special(SpecialWords.UNKNOWN);
    ids.defaultReturnValue(NgramTable.ABSENT);
    IntStream.range(0, model.size(1))
        .filter(word -> word != unknown && model.logProbability(1, word) > NgramTable.LOG_ZERO)
        .forEach(word -> ids.put(model.words().get(word), word));
    for (String mark : List.of(SpecialWords.START, SpecialWords.END)) {
      int id = model.special(mark);
      if (id == NgramTable.ABSENT || !model.isListed(id)) {
        throw new QuerentException(name, "the model lacks " + mark + ", so it cannot be adapted");
      }
      ids.put(mark, id);
    }
    if (model.order() > 1 && meanErrorOfSums() > MAX_MEAN_ERROR) {
      throw new QuerentException(
          name, "its histories do not sum to one, as under stupid backoff; it cannot be adapted");
    }
  }

  /** The model under a weight that the method accepts. */
  public NgramTable adapt(double weight) {
    return apply(Evidence.gather(model, ids, counts, options, progress), weight);
  }

  /** The model under the weight that gives this text the least perplexity. */
  public Tuned tune(Path heldOut) {
    int order = Math.max(model.order(), options.length());
    HeldOutText text = HeldOutText.read(heldOut, model, ids, order, progress);
    Evidence evidence = Evidence.gather(model, ids, counts, options, progress);
    double weight = Tuner.tune(evidence, text, options, progress);
    NgramTable adapted = apply(evidence, weight);
    return new Tuned(adapted, weight, text.perplexity(model), text.perplexity(adapted));
  }

  private NgramTable apply(Evidence evidence, double weight) {
    NgramTable table = evidence.table();
    float[][] probabilities = new float[table.order() + 1][];
    for (int length = 1; length <= table.order(); length++) {
      probabilities[length] = new float[table.size(length)];
      for (int i = 0; i < table.size(length); i++) {
        probabilities[length][i] = table.logProbability(length, i);
      }
    }
    int length = options.length() - 1;
    float[] adapted = probabilities[length + 1];
    int histories = table.size(length);
    new Tasks(options.threads(), progress)
        .run(
            "adapting",
            histories / HISTORIES_IN_A_TASK + 1,
            () -> {
              Family family = new Family(evidence, options.method());
              return task -> {
                int from = task * HISTORIES_IN_A_TASK;
                for (int h = from; h < Math.min(histories, from + HISTORIES_IN_A_TASK); h++) {
                  family.adapt(h, weight);
                  int end = table.firstChild(length, h + 1);
                  for (int i = table.firstChild(length, h); i < end; i++) {
                    adapted[i] = (float) Math.min(0, adapted[i] + Math.log10(family.factor(i)));
                  }
                }
              };
            });
    progress.end();
    return table.withProbabilities(probabilities);
  }

  /** Over the histories of one word. */
  private double meanErrorOfSums() {
    double errors = 0;
    for (int history = 0; history < model.size(1); history++) {
      double own = 0;
      double below = 0;
      for (int i = model.firstChild(1, history); i < model.firstChild(1, history + 1); i++) {
        own += NgramTable.linear(model.logProbability(2, i));
        below += NgramTable.linear(model.logProbability(1, model.word(2, i)));
      }
      double sum = own + NgramTable.linear(model.backoff(1, history)) * (1 - below);
      errors += Math.min(1, Math.abs(sum - 1));
    }
    return errors / model.size(1);
  }
}
