package org.querent.acoustic.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.querent.acoustic.Checks.all;
import static org.querent.acoustic.Checks.difference;
import static org.querent.acoustic.Checks.kaldiTable;
import static org.querent.acoustic.Checks.kaldiUtterance;
import static org.querent.acoustic.Checks.run;
import static org.querent.acoustic.Checks.sample;
import static org.querent.acoustic.Checks.samples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.acoustic.Audio;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.kaldi.KaldiModel;
import org.querent.io.NumPy;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.TestData;
import org.querent.io.internal.kaldi.Matrix;

class UtterancesTest {
  private static AcousticModel model;

  @TempDir Path folder;
  private final Map<String, float[][]> scores = new LinkedHashMap<>();
  private final List<String> errors = new ArrayList<>();

  @BeforeAll
  static void load() {
    model = KaldiModel.load(TestData.shared("kaldi/system/final.mdl"));
  }

  private void read(InputKind kind, Object... inputs) {
    List<String> names = Arrays.stream(inputs).map(Object::toString).toList();
    try (Utterances utterances = new Utterances(names, kind, model, false, Progress.NONE)) {
      while (utterances.hasNext()) {
        Utterance utterance = utterances.next();
        try {
          scores.put(utterance.id(), all(utterance.scores()));
        } catch (QuerentException e) {
          errors.add(e.getMessage());
        }
      }
    }
  }

  private void failedWith(String... causes) {
    assertThat(errors).hasSameSizeAs(causes);
    for (int i = 0; i < causes.length; i++) {
      assertThat(errors.get(i)).contains(causes[i]);
    }
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void foldersAreWalkedInOrderAndBadFilesFailAlone() throws IOException {
    Files.copy(sample(), Files.createDirectory(folder.resolve("deep")).resolve("c.1.WAV"));
    Files.copy(kaldiUtterance(), folder.resolve("b.flac"));
    write("a.wav", "");
    write("._b.flac", "hidden");
    Path text = write("text", "b some words\n");
    Path archive = TestData.shared("kaldi/tables/mfcc.ark");
    read(InputKind.AUDIO, folder.resolve("none"), folder, text, archive, sample());
    assertThat(scores.keySet()).containsExactly("b", "c.1", "window");
    assertThat(difference(scores.get("b"), kaldiTable("loglikes.ark"))).isLessThan(1e-3);
    failedWith("no such file", "a.wav: the file is empty", "text, not audio", "add --features");
  }

  @Test
  void segmentsAreCutFromTheirRecordings() throws IOException {
    write("wav.scp", "r " + sample() + "\npiped cat " + sample() + " |\n");
    write("segments", "a r 0.5 1.5\nb r 1 0\nc x 0 1\nd piped 0 1\ne r 0 9\nf r 0 -1 0\n");
    read(InputKind.AUDIO, folder);
    Audio whole = Audio.read(sample());
    Audio part = Audio.of(Arrays.copyOfRange(samples(whole), 8000, 24000), 16000);
    assertThat(scores.keySet()).containsExactly("a", "f");
    assertThat(difference(scores.get("a"), all(model.scores(part)))).isZero();
    assertThat(difference(scores.get("f"), all(model.scores(whole)))).isZero();
    failedWith("cannot run from", "x is not in wav.scp", "--allow-pipes", "goes past");
  }

  @Test
  void aSpeakersUtterancesShareTheirMean() throws IOException {
    String stored = TestData.shared("kaldi/tables/mfcc.ark") + ":12";
    write("feats.scp", "a " + stored + "[0:99]\nb " + stored + "[100:194]\nc none\nd " + stored);
    write("utt2spk", "a s\nb s\nc s\n");
    read(InputKind.FEATURES, "scp:" + folder.resolve("feats.scp"));
    // Together they are the utterance that Kaldi scored, but for the deltas at the cut.
    float[][] kaldi = Arrays.copyOf(kaldiTable("loglikes.ark"), 96);
    assertThat(difference(Arrays.copyOf(scores.get("a"), 96), kaldi)).isLessThan(2e-4);
    failedWith("c: none: no such file", "d has no speaker");
  }

  @Test
  void segmentsOfALongRecordingComeFromDisk() throws Exception {
    Path wav = folder.resolve("long.aiff");
    run("sox", "-D", sample(), wav, "remix 0 1 pad 130.5");
    write("wav.scp", "r " + wav + "\n");
    write("segments", "a r 130.5 -1 1\n");
    read(InputKind.AUDIO, folder);
    assertThat(difference(scores.get("a"), all(model.scores(Audio.read(sample()))))).isZero();
  }

  @Test
  void numpyScoresAreNamedTurnedAndNotNormalized() throws IOException {
    float[][] kaldi = Arrays.copyOf(kaldiTable("loglikes.ark"), 5);
    byte[] plain = NumPy.array(kaldi);
    byte[] turned = NumPy.array(Matrix.of(kaldi, 1200).transposed().toArray());
    Map<String, byte[]> many = new TreeMap<>();
    many.put("u1", NumPy.array("<f4", "(5, 1, 1200)", kaldi));
    many.put("u2", Arrays.copyOf(plain, 999));
    many.put("u3", turned);
    NumPy.archive(folder.resolve("many.npz"), many, true);
    NumPy.archive(folder.resolve("one.npz"), Map.of("arr_0", plain), false);
    Files.write(folder.resolve("turned.npy"), turned);
    read(InputKind.SCORES, folder);
    assertThat(scores.keySet()).containsExactly("u1", "u3", "one", "turned");
    assertThat(scores.values()).allMatch(rows -> difference(rows, kaldi) == 0);
    failedWith("many.npz: u2");
  }

  @Test
  void storedScoresAreChecked() throws IOException {
    String row = " -1".repeat(1199);
    Path text = write("t.ark", "narrow [" + row + " ]\nnone [ ]\nlow [" + row + " -inf ]\ncut [ 1");
    read(InputKind.SCORES, text, "ark:" + TestData.shared("kaldi/tables/loglikes.ark"), sample());
    assertThat(scores.keySet()).containsExactly("none", "low", "19-198-0000");
    assertThat(difference(scores.get("19-198-0000"), kaldiTable("loglikes.ark"))).isZero();
    failedWith("width of 1199", "cut short", "this is audio");
  }

  @Test
  void segmentsNeedEachRecordingsIdToBeItsOwn() throws IOException {
    write("wav.scp", "r " + sample() + "\nr " + kaldiUtterance() + "\n");
    write("segments", "a r 0 1\n");
    read(InputKind.AUDIO, folder);
    failedWith("wav.scp: r: two recordings have this id");
  }

  @Test
  void aChangedRecordingChangesTheStampsOfItsSegmentsAndTheirSpeakers() throws IOException {
    write("wav.scp", "r " + write("r.wav", "old") + "\nq " + write("q.wav", "old") + "\n");
    write("segments", "a r 0 1\nb q 0 1\nc q 1 2\n");
    write("utt2spk", "a s\nb s\nc t\n");
    List<String> before = stamps();
    write("r.wav", "longer");
    assertThat(stamps()).doesNotContain(before.get(0), before.get(1)).endsWith(before.get(2));
  }

  private List<String> stamps() {
    List<String> stamps = new ArrayList<>();
    List<String> inputs = List.of(folder.toString());
    try (var utterances = new Utterances(inputs, InputKind.AUDIO, model, false, Progress.NONE)) {
      utterances.forEachRemaining(utterance -> stamps.add(utterance.stamp().get()));
    }
    return stamps;
  }
}
