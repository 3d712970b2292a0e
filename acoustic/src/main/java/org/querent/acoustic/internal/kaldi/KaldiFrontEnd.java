package org.querent.acoustic.internal.kaldi;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.audio.Resampler;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.audio.SampleWindow;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.features.FrameAnalysis;
import org.querent.acoustic.internal.features.LinearMap;
import org.querent.acoustic.internal.features.PowerSpectrum;
import org.querent.acoustic.internal.features.Settings;

/** Kaldi's MFCCs and filter banks, with the options and defaults of its feature programs. */
public final class KaldiFrontEnd {
  private static final int MAX_WINDOW = 1 << 14;
  private static final double EPSILON = Math.ulp(1f);

  /** Each utterance gets the same dither, so that results repeat. */
  private static final long DITHER_SEED = 1;

  private final int rate;
  private final int shift;
  private final int fftSize;
  private final double dither;
  private final double emphasis;
  private final boolean removeOffset;
  private final boolean snipEdges;
  private final double[] taper;
  private final LinearMap filters;
  private final @Nullable LinearMap cosines;
  private final boolean useEnergy;
  private final boolean rawEnergy;
  private final double energyFloor;
  private final boolean energyLast;
  private final boolean useLog;
  private final boolean usePower;

  private KaldiFrontEnd(Settings options, boolean cepstra) {
    rate = options.integer("sample-frequency", 16000, SampleStream.MIN_RATE, SampleStream.MAX_RATE);
    shift = samples(options, "frame-shift", 10, 1);
    taper = taper(options, samples(options, "frame-length", 25, 8));
    boolean rounded = options.flag("round-to-power-of-two", true);
    fftSize = rounded ? Integer.highestOneBit(2 * taper.length - 1) : taper.length;
    dither = options.number("dither", 1, 0, SampleStream.FULL_SCALE);
    emphasis = (float) options.number("preemphasis-coefficient", 0.97, 0, 1);
    removeOffset = options.flag("remove-dc-offset", true);
    snipEdges = options.flag("snip-edges", true);
    useEnergy = options.flag("use-energy", cepstra);
    rawEnergy = options.flag("raw-energy", true);
    energyFloor =
        Math.max(EPSILON, options.number("energy-floor", 0, -Float.MAX_VALUE, Float.MAX_VALUE));
    energyLast = options.flag("htk-compat", false);
    useLog = cepstra || options.flag("use-log-fbank", true);
    usePower = cepstra || options.flag("use-power", true);
    filters = melFilters(options);
    cosines = cepstra ? cosineTransform(options) : null;
    if (options.number("vtln-warp", 1, 0, 10) != 1) {
      throw options.error("vtln-warp", "is not supported");
    }
    options.ignore("allow-downsample", "allow-upsample", "max-feature-vectors", "debug-mel");
    options.ignore("vtln-low", "vtln-high", "min-duration", "verbose");
    options.rejectOthers();
  }

  /** As compute-mfcc-feats with this configuration file. */
  public static KaldiFrontEnd mfcc(Path configuration) {
    return new KaldiFrontEnd(Settings.kaldi(configuration), true);
  }

  /** As compute-fbank-feats with this configuration file. */
  public static KaldiFrontEnd filterBank(Path configuration) {
    return new KaldiFrontEnd(Settings.kaldi(configuration), false);
  }

  private int samples(Settings options, String name, double milliseconds, int min) {
    int count = (int) (rate * 0.001 * (float) options.number(name, milliseconds, 0, 1000));
    if (count < min || count > MAX_WINDOW) {
      throw options.error(name, "gives " + count + " samples, which is out of range");
    }
    return count;
  }

  private static double[] taper(Settings options, int length) {
    String kind =
        options.choice(
            "window-type", "povey", "hamming", "hanning", "sine", "blackman", "rectangular");
    double blackman = options.number("blackman-coeff", 0.42, 0, 1);
    double[] taper = new double[length];
    for (int i = 0; i < length; i++) {
      double angle = 2 * Math.PI * i / (length - 1);
      taper[i] =
          switch (kind) {
            case "povey" -> Math.pow(0.5 - 0.5 * Math.cos(angle), 0.85);
            case "hamming" -> 0.54 - 0.46 * Math.cos(angle);
            case "hanning" -> 0.5 - 0.5 * Math.cos(angle);
            case "sine" -> Math.sin(angle / 2);
            case "blackman" ->
                blackman - 0.5 * Math.cos(angle) + (0.5 - blackman) * Math.cos(2 * angle);
            default -> 1;
          };
    }
    return taper;
  }

  /** Triangles that are straight on the mel scale. */
  private LinearMap melFilters(Settings options) {
    int count = options.integer("num-mel-bins", 23, 3, 1024);
    double nyquist = rate / 2.0;
    double lowest = options.number("low-freq", 20, 0, nyquist);
    double given = options.number("high-freq", 0, -nyquist, nyquist);
    double highest = given > 0 ? given : nyquist + given;
    if (highest <= lowest) {
      throw options.error("high-freq", "is not above --low-freq");
    }
    double low = Math.log1p(lowest / 700);
    double step = (Math.log1p(highest / 700) - low) / (count + 1);
    double[] places = new double[fftSize / 2];
    Arrays.setAll(places, bin -> (Math.log1p((double) bin * rate / fftSize / 700) - low) / step);
    return new LinearMap(
        count, places.length, (filter, bin) -> Math.max(0, 1 - Math.abs(places[bin] - filter - 1)));
  }

  private LinearMap cosineTransform(Settings options) {
    int bands = filters.outputs();
    double lifter = options.number("cepstral-lifter", 22, 0, 1000);
    return new LinearMap(
        options.integer("num-ceps", 13, 1, bands),
        bands,
        (order, band) -> {
          double scale = Math.sqrt((order == 0 && !energyLast ? 1.0 : 2.0) / bands);
          double lift = lifter == 0 ? 1 : 1 + lifter / 2 * Math.sin(Math.PI * order / lifter);
          return scale * lift * Math.cos(Math.PI * order * (band + 0.5) / bands);
        });
  }

  int rate() {
    return rate;
  }

  /** The seconds between frames, read alone so that no other option can fail it. */
  static double frameShift(Path configuration) {
    return Settings.kaldi(configuration).number("frame-shift", 10, 0, 1000) / 1000;
  }

  int width() {
    return cosines != null ? cosines.outputs() : filters.outputs() + (useEnergy ? 1 : 0);
  }

  /** Reads audio of any rate to its end. */
  public Features features(SampleStream audio) {
    return new Analysis(Resampler.to(rate, audio)).run();
  }

  FrameAnalysis analysis(SampleStream audio, int context) {
    Analysis analysis = new Analysis(audio);
    return new FrameAnalysis(shift, 2 * analysis.margin + shift / 2, context, analysis::next);
  }

  /** The state of one utterance. */
  private final class Analysis {
    private final String name;

    /** It reaches a frame's length to each side, for the samples that mirror those past an end. */
    private final int margin = Math.max(taper.length, shift);

    private final SampleWindow window;
    private final PowerSpectrum spectrum = new PowerSpectrum(fftSize);
    private final SplittableRandom random = new SplittableRandom(DITHER_SEED);
    private final double[] frame = new double[fftSize];
    private final double[] power = new double[fftSize / 2];
    private final double[] energies = new double[filters.outputs()];
    private final double[] cepstrum = new double[width()];
    private long step;
    private double lowest = Double.POSITIVE_INFINITY;
    private double highest = Double.NEGATIVE_INFINITY;

    Analysis(SampleStream audio) {
      name = audio.name();
      window = new SampleWindow(audio, 3 * margin);
    }

    Features run() {
      List<float[]> rows = new ArrayList<>();
      for (float[] row = next(); row != null; row = next()) {
        rows.add(row);
      }
      // Anything louder is left to the model, so that the scores are Kaldi's.
      BitSet silent = new BitSet();
      silent.set(0, rows.size(), highest - lowest <= 2);
      return new Features(name, rows.toArray(new float[0][]), width(), new BitSet(), silent, false);
    }

    float @Nullable [] next() {
      long start = snipEdges ? step : step + shift / 2 - taper.length / 2;
      int at = window.moveTo(start - margin) + margin;
      if ((snipEdges ? start + taper.length : step + shift - shift / 2) > window.length()) {
        return null;
      }
      step += shift;
      extract(start, at);
      return analyze();
    }

    private void extract(long start, int at) {
      float[] samples = window.samples();
      long length = window.length();
      for (int i = 0; i < taper.length; i++) {
        long place = start + i;
        while (place < 0 || place >= length) {
          place = place < 0 ? -place - 1 : 2 * length - 1 - place;
        }
        double sample = samples[at + (int) (place - start)];
        lowest = sample < lowest ? sample : lowest;
        highest = sample > highest ? sample : highest;
        frame[i] = dither == 0 ? sample : sample + dither * random.nextGaussian();
      }
    }

    private float[] analyze() {
      double energy = shape();
      spectrum.compute(frame, power);
      for (int bin = 0; !usePower && bin < power.length; bin++) {
        power[bin] = Math.sqrt(power[bin]);
      }
      filters.apply(power, energies);
      for (int band = 0; useLog && band < energies.length; band++) {
        energies[band] = Math.log(Math.max(energies[band], EPSILON));
      }
      if (cosines != null) {
        cosines.apply(energies, cepstrum);
      } else {
        System.arraycopy(energies, 0, cepstrum, useEnergy ? 1 : 0, energies.length);
      }
      if (useEnergy) {
        cepstrum[0] = Math.log(Math.max(energy, energyFloor));
      }
      int rotation = energyLast && (useEnergy || cosines != null) ? 1 : 0;
      float[] row = new float[cepstrum.length];
      for (int i = 0; i < row.length; i++) {
        row[i] = (float) cepstrum[(i + rotation) % row.length];
      }
      return row;
    }

    /** Removes the offset, emphasizes and tapers the frame, and returns its energy. */
    private double shape() {
      double sum = 0;
      for (int i = 0; removeOffset && i < taper.length; i++) {
        sum += frame[i];
      }
      double offset = sum / taper.length;
      double previous = frame[0] - offset;
      double before = 0;
      double after = 0;
      for (int i = 0; i < taper.length; i++) {
        double sample = frame[i] - offset;
        frame[i] = (sample - emphasis * previous) * taper[i];
        before += sample * sample;
        after += frame[i] * frame[i];
        previous = sample;
      }
      return rawEnergy ? before : after;
    }
  }
}
