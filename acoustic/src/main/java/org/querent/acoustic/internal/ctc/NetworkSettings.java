package org.querent.acoustic.internal.ctc;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.io.QuerentException;

/**
 * What a Hugging Face folder says of its network's input. The defaults are those of wav2vec2.
 *
 * @param frameShift the seconds from one frame to the next
 * @param leastSamples the samples that the first frame needs
 * @param normalizes whether the waveform gets a mean of 0 and a variance of 1
 * @param wantsFeatures the file that says that the network takes spectra, if one does
 */
record NetworkSettings(
    int rate,
    double frameShift,
    int leastSamples,
    boolean normalizes,
    @Nullable Path wantsFeatures) {
  private static final int USUAL_RATE = 16_000;
  private static final int MAX_RATE = 192_000;
  private static final int[] USUAL_KERNELS = {10, 3, 3, 3, 3, 2, 2};
  private static final int[] USUAL_STRIDES = {5, 2, 2, 2, 2, 2, 2};
  private static final int MAX_SETTING = 1 << 16;

  static NetworkSettings of(double frameShift) {
    return new NetworkSettings(USUAL_RATE, frameShift, 1, false, null);
  }

  static NetworkSettings read(Path folder) {
    Path file = folder.resolve("preprocessor_config.json");
    JsonSettings input =
        JsonSettings.read(Files.exists(file) ? file : folder.resolve("processor_config.json"));
    int rate = input.integer("sampling_rate", USUAL_RATE, SampleStream.MIN_RATE, MAX_RATE);
    JsonSettings model = JsonSettings.read(folder.resolve("config.json"));
    int[] kernels = model.integers("conv_kernel", USUAL_KERNELS, 1, MAX_SETTING);
    int[] strides = model.integers("conv_stride", USUAL_STRIDES, 1, MAX_SETTING);
    if (kernels.length != strides.length) {
      throw new QuerentException(model.file(), "conv_kernel and conv_stride differ in length");
    }
    double hop = 1;
    double least = 1;
    for (int layer = 0; layer < strides.length; layer++) {
      least += (kernels[layer] - 1) * hop;
      hop *= strides[layer];
    }
    if (model.flag("add_adapter", false)) {
      hop *=
          Math.pow(
              model.integer("adapter_stride", 2, 1, MAX_SETTING),
              model.integer("num_adapter_layers", 3, 0, MAX_SETTING));
    }
    if (!(hop <= rate && least <= rate)) {
      throw new QuerentException(model.file(), "its convolutions make frames of over a second");
    }
    return new NetworkSettings(
        rate,
        hop / rate,
        (int) least,
        input.flag("do_normalize", true),
        input.integer("feature_size", 1, 1, MAX_SETTING) == 1 ? null : input.file());
  }

  /** The samples from one frame to the next. */
  int hop() {
    return (int) Math.round(frameShift * rate);
  }

  void requireWaveform() {
    if (wantsFeatures != null) {
      throw new QuerentException(
          wantsFeatures,
          "this network takes spectra and not the waveform; run it yourself, and decode with"
              + " --scores");
    }
  }
}
