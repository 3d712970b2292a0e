package org.querent.acoustic.internal;

import java.util.concurrent.atomic.AtomicBoolean;
import org.querent.io.Progress;

/** Warns, once, of audio such as telephone speech, whose rate is too low for the model. */
public final class RateWarning {
  private final AcousticModel model;
  private final Progress progress;
  private final AtomicBoolean warned = new AtomicBoolean();

  public RateWarning(AcousticModel model, Progress progress) {
    this.model = model;
    this.progress = progress;
  }

  /** Who hears of doubtful audio. */
  public Progress progress() {
    return progress;
  }

  /** Any thread may call this. */
  public void check(String source, int rate) {
    int wanted = model.sampleRate();
    if (rate < wanted * 3 / 4 && !warned.getAndSet(true)) {
      progress.warn(
          source
              + ": audio at "
              + rate
              + " Hz lacks the high frequencies that this "
              + wanted
              + " Hz model relies on; expect more errors");
    }
  }
}
