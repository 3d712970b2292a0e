package org.querent.train.internal.estimate;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.querent.io.Progress;
import org.querent.io.internal.OrderedPool;
import org.querent.lm.internal.arpa.ArpaText;

/** Formats the parts of a trained model on all threads, and writes them in order. */
public final class ParallelArpaWriter {
  private record Page(long[] records, ArpaText text) {}

  private final TrainedModel model;
  private final int order;
  private final OutputStream out;
  private final Progress progress;
  private final ArpaText frame;
  private final Queue<Page> unused = new ConcurrentLinkedQueue<>();
  private long written;

  private ParallelArpaWriter(TrainedModel model, OutputStream out, Progress progress) {
    this.model = model;
    this.out = out;
    this.progress = progress;
    order = model.order();
    frame = new ArpaText(model.words());
  }

  /** Writes to a stream that stays open. */
  public static void write(TrainedModel model, OutputStream out, int threads, Progress progress)
      throws IOException {
    try {
      new ParallelArpaWriter(model, out, progress).writeAll(threads);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private void writeAll(int threads) {
    List<Long> counts = model.expectedCounts();
    progress.begin("writing ARPA", counts.stream().mapToLong(Long::longValue).sum());
    frame.header(counts);
    for (int length = 1; length <= order; length++) {
      frame.section(length);
      frame.moveTo(out);
      OrderedPool.run(model.parts(length).iterator(), threads, this::format, this::write);
    }
    frame.end();
    frame.moveTo(out);
  }

  private Page format(TrainedModel.Part part) {
    Page used = unused.poll();
    Page page = used == null ? new Page(model.newBuffer(), new ArpaText(frame)) : used;
    ArpaText text = page.text();
    part.forEach(
        page.records(),
        (ngram, length, probability, backoff) ->
            text.line(ngram, length, probability, length < order ? backoff : 0));
    return page;
  }

  private void write(Page page) {
    written += page.text().lines();
    page.text().moveTo(out);
    unused.add(page);
    progress.advance(written);
  }
}
