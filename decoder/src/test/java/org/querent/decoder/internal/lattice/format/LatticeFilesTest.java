package org.querent.decoder.internal.lattice.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.querent.decoder.internal.lattice.RandomLattices.SCALES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.querent.decoder.Transcript;
import org.querent.decoder.Word;
import org.querent.decoder.internal.lattice.Determinizer;
import org.querent.decoder.internal.lattice.Lattice;
import org.querent.decoder.internal.lattice.LatticeBuilder;
import org.querent.decoder.internal.lattice.LatticeException;
import org.querent.decoder.internal.lattice.LatticePath;
import org.querent.decoder.internal.lattice.RandomLattices;
import org.querent.decoder.internal.lattice.Scales;
import org.querent.decoder.internal.lattice.format.LatticeWriter.Kind;
import org.querent.decoder.internal.results.ResultOptions;
import org.querent.decoder.internal.results.Transcriber;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.io.Fuzz;
import org.querent.io.Fuzzing;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.wfst.SymbolTable;

class LatticeFilesTest {
  private static final WordList WORDS =
      WordList.of(SymbolTable.of(List.of("<eps>", "'em", "a\\b", "\"é\"", "x=y")), "words.txt");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "COMPACT|ark:",
        "COMPACT|ark,t:",
        "STATE_LEVEL|ark:",
        "STATE_LEVEL|ark,t:",
        "SLF|ark:"
      })
  void whatIsWrittenIsReadBack(Kind kind, String prefix) {
    List<Lattice> lattices = samples(40);
    Path file = write(lattices, kind, prefix);
    List<LatticeReader.Entry> entries = read(file, WORDS);
    assertThat(entries).hasSameSizeAs(lattices);
    for (int i = 0; i < entries.size(); i++) {
      assertThat(entries.get(i).id()).isEqualTo("u" + i);
      List<LatticePath> expected = RandomLattices.paths(lattices.get(i));
      List<LatticePath> found = RandomLattices.paths(entries.get(i).loader().get());
      assertThat(found).hasSameSizeAs(expected);
      for (int p = 0; p < found.size(); p++) {
        assertThat(found.get(p).words()).isEqualTo(expected.get(p).words());
        assertThat(found.get(p).graphCost()).isCloseTo(expected.get(p).graphCost(), within(1e-5));
        assertThat(found.get(p).acousticCost())
            .isCloseTo(expected.get(p).acousticCost(), within(1e-5));
        assertThat(
                kind == Kind.SLF || Arrays.equals(found.get(p).labels(), expected.get(p).labels()))
            .isTrue();
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "COMPACT|ark:",
        "COMPACT|ark,t:",
        "STATE_LEVEL|ark:",
        "STATE_LEVEL|ark,t:",
        "SLF|ark:"
      })
  @Fuzzing
  void damageGivesAResultOrOurOwnError(Kind kind, String prefix) throws IOException {
    Path file = write(samples(2), kind, prefix);
    Transcriber transcriber =
        new Transcriber(WORDS::name, WordAligner.LABEL_POSITIONS, 0.01, Progress.NONE);
    int refused =
        Fuzz.of(file)
            .run(
                () -> {
                  String fault = null;
                  for (LatticeReader.Entry entry : read(file, WORDS)) {
                    try {
                      var wanted = new ResultOptions(SCALES, 3, true, true);
                      Transcript transcript = transcriber.transcribe(entry.loader().get(), wanted);
                      assertThat(transcript.cost()).isFinite();
                    } catch (QuerentException | LatticeException e) {
                      fault = e.getMessage();
                    }
                  }
                  if (fault != null) {
                    throw new QuerentException(file, fault);
                  }
                });
    assertThat(refused).isPositive();
  }

  @Test
  void aFaultyLatticeDoesNotEndItsArchive() throws IOException {
    String archive =
        """
        cyclic\s
        0 1 1 1,2,3
        1 0 2 1,2,3
        1

        empty\s

        open\s
        0 1 1 1,2,3

        nan\s
        0 1 1 nan,2,3
        1

        foreign\s
        0 1 99
        1

        sound\s
        7 900000000 4 1.5,20,3_3
        900000000 0.5,0,

        cut\s
        0 1 1 1,2,3
        """;
    List<LatticeReader.Entry> entries =
        read(Files.writeString(folder.resolve("a"), archive), WORDS);
    List<String> causes = List.of("cycle", "is empty", "no final state", "NaN", "word 99");
    for (int i = 0; i < causes.size(); i++) {
      assertThatThrownBy(entries.get(i).loader()::get).hasMessageContaining(causes.get(i));
    }
    assertThat(RandomLattices.paths(entries.get(5).loader().get()).get(0).graphCost()).isEqualTo(2);
    assertThatThrownBy(entries.get(6).loader()::get).hasMessageContainingAll("(cut)", "cut short");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"ark:", "ark,t:"})
  void aNegativeTransitionIdIsNamed(String prefix) {
    LatticeBuilder lattice = new LatticeBuilder();
    lattice.addArc(0, 1, 1, 0, 0, new int[] {3, -5}, 0, 2);
    lattice.addFinal(1, 0, 0);
    Path file = write(List.of(lattice.build()), Kind.COMPACT, prefix);
    assertThatThrownBy(read(file, WORDS).get(0).loader()::get).hasMessageContaining("cannot be -5");
  }

  @Test
  void htkPutsAWordOnTheNodeWhereItEnds() throws IOException {
    String slf =
        """
        # a comment
        VERSION=1.0
        base=10 lmscale=5.0 wdpenalty=-2.0
        NODES=5 LINKS=5
        I=0 t=0.00 W=!NULL
        I=1 t=0.20 W=<s>
        I=2 time=0.50 WORD=caf\\303\\251
        I=3 t=0.50 W="two words"
        I=4 t=0.90 W=</s>
        J=0 S=0 E=1 a=-1
        J=1 S=1 E=2 a=-10 l=-1
        J=2 START=1 END=3 acoustic=-8 language=-2
        J=3 S=2 E=4
        J=4 S=3 E=4
        .
        """;
    Transcript transcript = transcribe(slf);
    assertThat(transcript.nbest())
        .extracting(Transcript::text)
        .containsExactly("café", "two words");
    assertThat(transcript.cost()).isCloseTo((1 + 11 / 5.0 + 2 / 5.0) * Math.log(10), within(1e-5));
    for (Transcript entry : List.of(transcript, transcript.nbest().get(1))) {
      assertThat(entry.words().get(0)).extracting(Word::start, Word::end).containsExactly(0.2, 0.5);
    }
  }

  @Test
  void pocketSphinxPutsItOnTheNodeWhereItBegins() throws IOException {
    String slf =
        """
        # Lattice generated by PocketSphinx
        #
        VERSION=1.0
        start=2
        end=0
        #
        N=3\tL=2
        I=0\tt=0.70\tW=!SENT_END\tv=1
        I=1\tt=0.30\tW='em\tv=1
        I=2\tt=0.00\tW=!SENT_START\tv=1
        J=0\tS=2\tE=1\ta=-10.0\tp=1
        J=1\tS=1\tE=0\ta=-20.0\tp=1
        """;
    assertThat(transcribe(slf).words().get(0))
        .extracting(Word::word, Word::start, Word::end)
        .containsExactly("'em", 0.3, 0.7);
  }

  @Test
  void aLinkMayLastTwoHoursAndNoLonger() throws IOException {
    String slf = "VERSION=1.0\nN=2 L=1\nI=0 t=0\nI=1 t=%d\nJ=0 S=0 E=1 W=om\n";
    assertThat(transcribe(slf.formatted(7200)).words().get(0).end()).isEqualTo(7200);
    assertThatThrownBy(() -> transcribe(slf.formatted(7201)))
        .hasMessageContaining("the link to node 1 is past the limit");
  }

  private Transcript transcribe(String slf) throws IOException {
    WordList words = WordList.withoutTable();
    List<LatticeReader.Entry> entries =
        read(Files.writeString(folder.resolve("u.1.lat"), slf), words);
    assertThat(entries).extracting(LatticeReader.Entry::id).containsExactly("u.1");
    Scales scales = entries.get(0).scales() == null ? Scales.DEFAULT : entries.get(0).scales();
    return new Transcriber(words::name, WordAligner.LABEL_POSITIONS, 0.01, Progress.NONE)
        .transcribe(entries.get(0).loader().get(), new ResultOptions(scales, 5, false, true));
  }

  /** State-level and word lattices in turn. */
  private static List<Lattice> samples(int count) {
    Random random = new Random(5);
    List<Lattice> lattices = new ArrayList<>();
    while (lattices.size() < count) {
      lattices.add(RandomLattices.stateLevel(random));
      lattices.add(Determinizer.ensureDeterministic(RandomLattices.stateLevel(random), SCALES));
    }
    return lattices;
  }

  private Path write(List<Lattice> lattices, Kind kind, String prefix) {
    Path file = folder.resolve("lattices");
    LatticeWriter.write(
        prefix + file,
        kind,
        new LatticeWriter.Context(WORDS, WordAligner.LABEL_POSITIONS, 0.01),
        writer -> {
          for (int i = 0; i < lattices.size(); i++) {
            writer.add("u" + i, writer.encode("u" + i, lattices.get(i), SCALES));
          }
        });
    return file;
  }

  private static List<LatticeReader.Entry> read(Path file, WordList words) {
    List<LatticeReader.Entry> entries = new ArrayList<>();
    try (LatticeReader reader = new LatticeReader(List.of(file.toString()), words, 0.01, false)) {
      reader.forEachRemaining(entries::add);
    }
    return entries;
  }
}
