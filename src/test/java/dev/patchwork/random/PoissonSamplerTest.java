package dev.patchwork.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class PoissonSamplerTest {
  @Test
  void theChanceOfNoneIsTheExponential() {
    DoubleStream.concat(
            DoubleStream.of(0, Math.nextDown(10.0)), new Random(1).doubles(10_000, 0, 10))
        .forEach(
            mean ->
                assertThat(PoissonSampler.chanceOfNone(mean) / Math.exp(-mean))
                    .isCloseTo(1, within(1e-15)));
  }
}
