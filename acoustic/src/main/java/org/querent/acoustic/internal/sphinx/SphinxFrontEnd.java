package org.querent.acoustic.internal.sphinx;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.audio.Resampler;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.audio.SampleWindow;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.features.FrameAnalysis;
import org.querent.acoustic.internal.features.LinearMap;
import org.querent.acoustic.internal.features.PowerSpectrum;
import org.querent.acoustic.internal.features.Settings;

/** Sphinx's mel cepstra, as a model's feat.params sets them and with PocketSphinx's defaults. */
final class SphinxFrontEnd {
  private static final int MAX_WINDOW = 1 << 14;
  private static final double ENERGY_FLOOR = 1e-4;

  /** Digital silence of fewer frames may be a dropout inside a word. */
  private static final int MIN_SILENCE = 20;

  /** Sound whose smoothed level moves by fewer nats than this, about 4 dB, is steady noise. */
  private static final double MIN_SPEECH_SWING = 0.9;

  private static final double LEVEL_MEMORY = 0.75;

  private final int rate;
  private final int shift;
  private final int fftSize;
  private final double emphasis;
  private final boolean removeOffset;
  private final boolean removeNoise;
  private final double[] taper;
  private final LinearMap filters;
  private final LinearMap cosines;
  private final SpeechDetector detector;

  SphinxFrontEnd(Settings settings) {
    rate = settings.integer("samprate", 16000, SampleStream.MIN_RATE, SampleStream.MAX_RATE);
    shift = (int) Math.round((double) rate / settings.integer("frate", 100, 1, 1000));
    double seconds = settings.number("wlen", 0.025625, 8.0 / rate, (double) MAX_WINDOW / rate);
    taper = new double[(int) Math.round(seconds * rate)];
    Arrays.setAll(taper, i -> 0.54 - 0.46 * Math.cos(2 * Math.PI * i / (taper.length - 1)));
    int fitting = Integer.highestOneBit(2 * taper.length - 1);
    int given = settings.integer("nfft", 512, 0, MAX_WINDOW);
    fftSize = Math.max(given, fitting);
    emphasis = (float) settings.number("alpha", 0.97, 0, 1);
    removeOffset = settings.flag("remove_dc", false);
    removeNoise = settings.flag("remove_noise", true);
    filters = melFilters(settings);
    cosines = cosineTransform(settings, filters.outputs());
    detector = SpeechDetector.of(settings);
    // Dither guards against digital silence, which is handled without it.
    settings.ignore("dither", "seed", "input_endian");
  }

  private LinearMap melFilters(Settings settings) {
    int count = settings.integer("nfilt", 40, 1, 512);
    double lowest = settings.number("lowerf", 133.33334, 0, rate / 2.0);
    double low = Math.log1p(lowest / 700);
    double high = Math.log1p(settings.number("upperf", 6855.4976, lowest, rate / 2.0 + 1) / 700);
    double step = (high - low) / (count + 1);
    int reach = settings.flag("doublebw", false) ? 2 : 1;
    boolean rounded = settings.flag("round_filters", true);
    boolean unitArea = settings.flag("unit_area", true);
    double binWidth = (double) rate / fftSize;
    double[] edges = new double[count + 2 * reach];
    for (int i = 0; i < edges.length; i++) {
      double hertz = 700 * Math.expm1(low + (i + 1 - reach) * step);
      edges[i] = rounded ? Math.round(hertz / binWidth) * binWidth : hertz;
      if (i >= reach && edges[i] <= edges[i - reach]) {
        throw settings.error("nfilt", "gives filters that are narrower than a bin of the FFT");
      }
    }
    return new LinearMap(
        count,
        fftSize / 2,
        (filter, bin) -> {
          double left = edges[filter];
          double centre = edges[filter + reach];
          double right = edges[filter + 2 * reach];
          double rising = (bin * binWidth - left) / (centre - left);
          double falling = (right - bin * binWidth) / (right - centre);
          return Math.max(0, Math.min(rising, falling)) * (unitArea ? 2 / (right - left) : 1);
        });
  }

  private static LinearMap cosineTransform(Settings settings, int bands) {
    String kind = settings.choice("transform", "legacy", "dct", "htk");
    int lifter = settings.integer("lifter", 0, 0, 1000);
    int halfLifter = lifter / 2;
    return new LinearMap(
        settings.integer("ncep", settings.integer("ceplen", 13, 1, 512), 1, 512),
        bands,
        (order, band) -> {
          double scale =
              kind.equals("legacy")
                  ? (band == 0 ? 0.5 : 1) / bands
                  : Math.sqrt((order == 0 && kind.equals("dct") ? 1.0 : 2.0) / bands);
          double lift = lifter == 0 ? 1 : 1 + halfLifter * Math.sin(Math.PI * order / lifter);
          return scale * lift * Math.cos(Math.PI * order * (band + 0.5) / bands);
        });
  }

  int rate() {
    return rate;
  }

  double frameShift() {
    return (double) shift / rate;
  }

  int width() {
    return cosines.outputs();
  }

  Features features(SampleStream audio) {
    return new Analysis(Resampler.to(rate, audio)).run();
  }

  FrameAnalysis analysis(SampleStream audio, int context) {
    return new FrameAnalysis(shift, taper.length, context, new Analysis(audio)::next);
  }

  /** The state of one utterance. */
  private final class Analysis {
    private final String name;
    private final SampleWindow window;
    private final PowerSpectrum spectrum = new PowerSpectrum(fftSize);
    private final NoiseFilter noise = new NoiseFilter(filters.outputs(), detector.threshold());
    private final double[] frame = new double[fftSize];
    private final double[] power = new double[fftSize / 2];
    private final double[] energies = new double[filters.outputs()];
    private final double[] cepstrum = new double[width()];
    private final BitSet speechLike = new BitSet();
    private final BitSet audible = new BitSet();
    private final BitSet blank = new BitSet();
    private long start;
    private boolean ended;
    private boolean isBlank;
    private boolean isAudible;
    private double level = Double.NaN;
    private double softest = Double.POSITIVE_INFINITY;
    private double loudest = Double.NEGATIVE_INFINITY;

    Analysis(SampleStream audio) {
      name = audio.name();
      window = new SampleWindow(audio, taper.length + 1);
    }

    Features run() {
      List<float[]> rows = new ArrayList<>();
      for (float[] row = next(); row != null; row = next()) {
        blank.set(rows.size(), isBlank);
        audible.set(rows.size(), isAudible);
        speechLike.set(rows.size(), isAudible && noise.isLoud());
        rows.add(row);
      }
      return finish(rows.toArray(new float[0][]));
    }

    /** The last frame is the first that runs past the end; it is padded with zeros. */
    float @Nullable [] next() {
      if (ended) {
        return null;
      }
      int at = window.moveTo(start - 1);
      int length = (int) Math.min(taper.length, window.length() - start);
      start += shift;
      ended = length < taper.length;
      return length > 0 ? analyze(window.samples(), at + 1, length) : null;
    }

    private float[] analyze(float[] samples, int at, int length) {
      float[] row = new float[width()];
      int same = 1;
      while (same < length && samples[at + same] == samples[at]) {
        same++;
      }
      isBlank = same == length;
      isAudible = false;
      if (!isBlank) {
        measure(samples, at, length);
        if (length == taper.length) {
          followLevel();
        }
        isAudible = noise.track(energies);
        if (removeNoise) {
          noise.apply(energies);
        }
        for (int band = 0; band < energies.length; band++) {
          energies[band] = Math.log(energies[band] + ENERGY_FLOOR);
        }
        cosines.apply(energies, cepstrum);
        for (int i = 0; i < row.length; i++) {
          row[i] = (float) cepstrum[i];
        }
      }
      return row;
    }

    private void measure(float[] samples, int at, int length) {
      double sum = 0;
      for (int i = 0; i < length; i++) {
        frame[i] = samples[at + i] - emphasis * samples[at + i - 1];
        sum += frame[i];
      }
      Arrays.fill(frame, length, taper.length, 0);
      double offset = removeOffset ? sum / taper.length : 0;
      for (int i = 0; i < taper.length; i++) {
        frame[i] = (frame[i] - offset) * taper[i];
      }
      spectrum.compute(frame, power);
      filters.apply(power, energies);
    }

    private void followLevel() {
      double now = 0;
      for (double energy : energies) {
        now += Math.log(energy + ENERGY_FLOOR) / energies.length;
      }
      level = Double.isNaN(level) ? now : LEVEL_MEMORY * level + (1 - LEVEL_MEMORY) * now;
      softest = Math.min(softest, level);
      loudest = Math.max(loudest, level);
    }

    /** Digital silence has no spectrum, so it takes that of its neighbours and adds no deltas. */
    private Features finish(float[][] all) {
      BitSet silent = new BitSet();
      for (int from = blank.nextSetBit(0); from >= 0; ) {
        int to = blank.nextClearBit(from);
        for (int i = from; i < to && to - from < all.length; i++) {
          boolean earlier = to == all.length || (from > 0 && i - from < to - i);
          all[i] = all[earlier ? from - 1 : to];
        }
        silent.set(from, to, to - from >= MIN_SILENCE);
        from = blank.nextSetBit(to);
      }
      if (loudest - softest < MIN_SPEECH_SWING) {
        silent.set(0, all.length);
      }
      // A pause that is merely soft may hold a distant speaker, so the model judges that one.
      silent.or(detector.pauses(audible, all.length));
      BitSet pauses = detector.pauses(speechLike, all.length);
      pauses.or(blank);
      return new Features(
          name, all, width(), pauses.cardinality() < all.length ? pauses : blank, silent, false);
    }
  }
}
