package org.querent.io.internal;

import java.util.function.Consumer;
import org.querent.io.Progress;

/** Passes steps on to {@code target}, and gives warnings to {@code warnings} in its place. */
public record ForwardingProgress(Progress target, Consumer<String> warnings) implements Progress {
  @Override
  public void begin(String step, long total) {
    target.begin(step, total);
  }

  @Override
  public void advance(long done) {
    target.advance(done);
  }

  @Override
  public void end() {
    target.end();
  }

  @Override
  public void warn(String message) {
    warnings.accept(message);
  }
}
