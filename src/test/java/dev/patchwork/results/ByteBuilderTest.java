package dev.patchwork.results;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ByteBuilderTest {
  @Test
  void numbersOfEveryLengthAreWrittenSevenBitsAByte() {
    SplittableRandom random = new SplittableRandom(1);
    ByteBuilder bytes = new ByteBuilder(0);
    for (int trial = 0; trial < 5000; trial++) {
      long value = random.nextLong() >>> random.nextInt(Long.SIZE);
      bytes.clear();
      bytes.putVarint(random.nextLong(), 0);
      bytes.putVarint(value);
      assertThat(bytes.size())
          .isEqualTo((Long.SIZE - Long.numberOfLeadingZeros(value | 1) + 6) / 7);
      assertThat(ByteBuilder.getVarint(ByteBuffer.wrap(bytes.array(), 0, bytes.size())))
          .isEqualTo(value);
    }
  }
}
