package org.querent.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrainOptionsTest {
  private static final TrainOptions TRIGRAM = TrainOptions.ofOrder(3);

  @Test
  void aCopyKeepsEveryOtherValueAndLeavesItsOriginAlone() {
    TrainOptions all =
        TRIGRAM
            .withSmoothing(Smoothing.STUPID)
            .withCutoffs(List.of(0L, 2L))
            .withVocabulary(Path.of("words"))
            .withMaxWords(7)
            .withMapToUnknown(true)
            .withMemory(11)
            .withThreads(1013)
            .withTemporaryFolder(Path.of("temp"));
    TrainOptions copy = all.withSmoothing(Smoothing.ABSOLUTE);
    assertThat(all.smoothing()).isEqualTo(Smoothing.STUPID);
    assertThat(copy.order()).isEqualTo(3);
    assertThat(copy.cutoff(3)).isEqualTo(2);
    assertThat(copy.vocabulary()).isEqualTo(Path.of("words"));
    assertThat(copy.maxWords()).isEqualTo(7);
    assertThat(copy.mapToUnknown()).isTrue();
    assertThat(copy.memory()).isEqualTo(11);
    assertThat(copy.threads()).isEqualTo(1013);
    assertThat(copy.temporaryFolder()).isEqualTo(Path.of("temp"));
  }

  @Test
  void refusesValuesOutOfRange() {
    assertThatIllegalArgumentException().isThrownBy(() -> TrainOptions.ofOrder(0));
    assertThatIllegalArgumentException().isThrownBy(() -> TRIGRAM.withThreads(0));
    assertThatIllegalArgumentException().isThrownBy(() -> TRIGRAM.withCutoffs(List.of(1L, 0L)));
  }
}
