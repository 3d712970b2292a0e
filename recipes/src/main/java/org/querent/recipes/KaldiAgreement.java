package org.querent.recipes;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.Audio;
import org.querent.acoustic.internal.audio.BufferStream;
import org.querent.acoustic.internal.features.Features;
import org.querent.acoustic.internal.kaldi.FeaturePipeline;
import org.querent.acoustic.internal.kaldi.KaldiFrontEnd;
import org.querent.acoustic.internal.kaldi.KaldiModel;
import org.querent.io.internal.Scratch;
import org.querent.io.internal.kaldi.Matrix;
import org.querent.io.internal.kaldi.MatrixReader;
import org.querent.io.internal.kaldi.TableReader;

/**
 * Compares features and GMM scores with those of the Kaldi in {@code KALDI_ROOT}, under many
 * options. The arguments are a 16 kHz mono WAV file and a GMM folder with deltas. It prints each
 * largest difference, over the largest value, and fails if one is beyond rounding.
 */
public final class KaldiAgreement {
  private static final double TOLERANCE = 1e-4;
  private static final List<String> EITHER_KIND =
      List.of(
          "",
          "--snip-edges=false --use-energy=true --raw-energy=false --window-type=hamming",
          "--htk-compat=true --use-energy=true --energy-floor=1e6 --window-type=hanning",
          "--htk-compat=true --use-energy=false --remove-dc-offset=false --window-type=blackman",
          "--num-mel-bins=40 --low-freq=40 --high-freq=-400 --window-type=sine",
          "--round-to-power-of-two=false --frame-length=20 --frame-shift=12.5",
          "--preemphasis-coefficient=0 --window-type=rectangular --high-freq=3700");

  private final Path wav;
  private final Path work;
  private final Audio audio;
  private boolean agreed = true;

  private KaldiAgreement(Path wav, Path work) {
    this.wav = wav;
    this.work = work;
    this.audio = Audio.read(wav);
  }

  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 2 || System.getenv("KALDI_ROOT") == null) {
      System.err.println("usage: KALDI_ROOT=DIR java ... KaldiAgreement SPEECH.wav GMM_FOLDER");
      System.exit(2);
    }
    KaldiAgreement check;
    try (Scratch work = Scratch.beside(Path.of(System.getProperty("java.io.tmpdir"), "kaldi"))) {
      check = new KaldiAgreement(Path.of(arguments[0]), Files.createDirectories(work.path()));
      check.frontEnds();
      check.pipelines();
      check.scores(Path.of(arguments[1]));
    }
    System.exit(check.agreed ? 0 : 1);
  }

  private void frontEnds() throws IOException {
    Files.writeString(work.resolve("wav.scp"), "u " + wav + "\n");
    for (String options : EITHER_KIND) {
      frontEnd("mfcc", options);
      frontEnd("fbank", options);
    }
    frontEnd("mfcc", "--num-mel-bins=40 --num-ceps=40 --cepstral-lifter=0");
    frontEnd("fbank", "--use-log-fbank=false --use-power=false");
  }

  private void frontEnd(String kind, String options) throws IOException {
    Path conf =
        Files.writeString(work.resolve("conf"), ("--dither=0 " + options).replace(' ', '\n'));
    var ours = kind.equals("mfcc") ? KaldiFrontEnd.mfcc(conf) : KaldiFrontEnd.filterBank(conf);
    Features features = ours.features(new BufferStream("", audio.samples(), audio.sampleRate()));
    compare(kind + " " + options, features.rows(), kaldi(compute(kind, conf)));
  }

  private void pipelines() throws IOException {
    String mfcc = compute("mfcc", Files.writeString(work.resolve("conf"), "--dither=0"));
    Features raw = Features.of(Matrix.of(kaldi(mfcc), 13), "mfcc");
    String normalized = normalized(mfcc, option("cmvn_opts", "--norm-vars=true"));
    String deltas = option("delta_opts", "--delta-order=3 --delta-window=3");
    compare(
        "CMVN, " + deltas,
        new FeaturePipeline(work).apply(raw, null).toArray(),
        kaldi(normalized + " | " + program("featbin/add-deltas " + deltas) + " ark:- ark:-"));
    String splice = option("splice_opts", "--left-context=3 --right-context=2");
    for (int columns : new int[] {78, 79}) {
      StringBuilder matrix = new StringBuilder("[");
      for (int i = 0; i < 40 * columns; i++) {
        matrix.append(i % columns == 0 ? '\n' : ' ').append((float) Math.sin(i));
      }
      option("final.mat", matrix + " ]");
      String spliced = program("featbin/splice-feats " + splice) + " ark:- ark:-";
      String projected = program("featbin/transform-feats " + work.resolve("final.mat"));
      compare(
          "CMVN, " + splice + ", LDA of 40 by " + columns,
          new FeaturePipeline(work).apply(raw, null).toArray(),
          kaldi(String.join(" | ", normalized, spliced, projected + " ark:- ark:-")));
    }
  }

  private void scores(Path folder) {
    Path model = folder.resolve("final.mdl");
    AcousticScores scores = KaldiModel.load(model).scores(audio);
    float[][] ours = new float[scores.frames()][scores.width()];
    for (int frame = 0; frame < ours.length; frame++) {
      scores.logLikelihoods(frame, ours[frame]);
    }
    String normalized = normalized(compute("mfcc", folder.resolve("conf/mfcc.conf")), "");
    String deltas = program("featbin/add-deltas") + " ark:- ark:-";
    String likes = program("gmmbin/gmm-compute-likes " + model) + " ark:- ark:-";
    compare("GMM scores from audio", ours, kaldi(String.join(" | ", normalized, deltas, likes)));
  }

  private String option(String file, String text) throws IOException {
    Files.writeString(work.resolve(file), text);
    return text;
  }

  private String compute(String kind, Path conf) {
    String arguments = " --config=" + conf + " scp:" + work.resolve("wav.scp") + " ark:-";
    return program("featbin/compute-" + kind + "-feats") + arguments;
  }

  private String normalized(String features, String options) {
    String stats = " ark:" + work.resolve("stats");
    String gather = features + " | " + program("featbin/compute-cmvn-stats") + " ark:-" + stats;
    String apply = program("featbin/apply-cmvn " + options) + stats + " ark:- ark:-";
    return gather + " && " + features + " | " + apply;
  }

  private static String program(String call) {
    return "\"$KALDI_ROOT\"/src/" + call + " 2>/dev/null";
  }

  private static float[][] kaldi(String command) {
    try (var table = TableReader.open("ark:" + command + " |", MatrixReader.INSTANCE, true)) {
      TableReader.Entry<Matrix> entry = table.next();
      return entry == null ? new float[0][] : entry.value().toArray();
    }
  }

  private void compare(String name, float[][] ours, float[][] theirs) {
    boolean sameShape = ours.length == theirs.length && ours[0].length == theirs[0].length;
    double difference = sameShape ? 0 : Double.POSITIVE_INFINITY;
    double largest = 0;
    for (int row = 0; sameShape && row < ours.length; row++) {
      for (int i = 0; i < ours[row].length; i++) {
        difference = Math.max(difference, Math.abs(ours[row][i] - theirs[row][i]));
        largest = Math.max(largest, Math.abs(theirs[row][i]));
      }
    }
    agreed &= difference <= TOLERANCE * largest;
    System.out.printf(Locale.ROOT, "%.1e / %-8.1f %s%n", difference, largest, name);
  }
}
