package org.querent.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderedPoolTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8})
  void deliversInOrderAllThatWasReadBeforeAFailure(int threads) {
    Iterator<Integer> inputs = IntStream.range(0, 400).mapToObj(i -> i + 0 / (300 - i)).iterator();
    List<Integer> results = new ArrayList<>();
    assertThatThrownBy(() -> OrderedPool.run(inputs, threads, this::unevenWork, results::add))
        .isInstanceOf(ArithmeticException.class);
    assertThat(results).isEqualTo(IntStream.range(0, 300).map(i -> -i).boxed().toList());
  }

  private int unevenWork(int input) {
    LockSupport.parkNanos(input % 50 == 0 ? 3_000_000 : 0);
    return -input;
  }
}
