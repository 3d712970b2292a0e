package org.querent.acoustic.internal.ctc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.audio.SampleWindow;
import org.querent.io.QuerentException;

/**
 * Runs a network over audio of any length. Attention takes memory in the square of its input, so
 * long audio goes through in windows that overlap, and the frames near a cut are dropped. Windows
 * start on whole frames, so that the result has the frames of one unbroken run.
 */
final class Windows {
  private static final double WINDOW_SECONDS = 30;
  private static final double CONTEXT_SECONDS = 2.5;

  /** As in Hugging Face's feature extractor. */
  private static final double LEAST_VARIANCE = 1e-7;

  /** Convolutions and adapters lose or add a few frames at the ends. */
  private static final int SPARE_FRAMES = 4;

  private Windows() {}

  /** The logits of audio that has the network's rate. */
  static float[][] run(Network network, NetworkSettings settings, SampleStream audio) {
    int hop = settings.hop();
    int context = Math.max(SPARE_FRAMES, (int) (CONTEXT_SECONDS / settings.frameShift()));
    int step = Math.max(context, (int) (WINDOW_SECONDS / settings.frameShift()) - 2 * context);
    int span = (step + 2 * context) * hop;
    // One more sample than a window holds tells whether it is the last.
    SampleWindow window = new SampleWindow(audio, span + 1);
    List<float[]> rows = new ArrayList<>();
    for (long start = 0; ; start += (long) step * hop) {
      int at = window.moveTo(start);
      int length = (int) Math.min(span, window.length() - start);
      boolean last = window.length() - start <= span;
      if (length >= settings.leastSamples()) {
        float[][] logits = network.logits(input(window.samples(), at, length, settings));
        if (Math.abs(logits.length - length / hop) > SPARE_FRAMES) {
          throw new QuerentException(
              audio.name(),
              "the network gives "
                  + logits.length
                  + " frames for "
                  + length
                  + " samples, and conv_stride in its config.json means one for each "
                  + hop);
        }
        int from = Math.min(start == 0 ? 0 : context, logits.length);
        rows.addAll(Arrays.asList(logits).subList(from, last ? logits.length : context + step));
      }
      if (last) {
        return rows.toArray(new float[0][]);
      }
    }
  }

  private static float[] input(float[] samples, int at, int length, NetworkSettings settings) {
    float[] input = new float[length];
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < length; i++) {
      input[i] = samples[at + i] / SampleStream.FULL_SCALE;
      sum += input[i];
      squares += (double) input[i] * input[i];
    }
    if (settings.normalizes()) {
      double mean = sum / length;
      double scale = 1 / Math.sqrt(Math.max(0, squares / length - mean * mean) + LEAST_VARIANCE);
      for (int i = 0; i < length; i++) {
        input[i] = (float) ((input[i] - mean) * scale);
      }
    }
    return input;
  }
}
