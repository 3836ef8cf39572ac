package dev.patchwork.files.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.files.InputProblems;
import dev.patchwork.files.Location;
import dev.patchwork.model.time.Moment;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DateColumnTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "yyyy-MM-dd'T'HH:mm:ssXXX",
        "yyyy/M/d H:mm:ss xx",
        "yyyyMMdd HH:mm:ss.SSS 'GMT'xxx",
        "dd.MM.yyyy HH:mm:ssX",
        "EEEE, MMMM d'th', yyyy, h:mm:ss a xxx",
        "EEE d-MMM-yyyy hh:mm:ssa xx",
        "ddMMMyyyy HH:mm:ss x"
      })
  void whatJavaWritesIsReadBack(String pattern) {
    Random random = new Random(1);
    DateColumn column = new DateColumn();
    List<Moment> written = new ArrayList<>();
    for (int row = 0; row < 300; row++) {
      OffsetDateTime time =
          Instant.ofEpochSecond(random.nextInt())
              .atOffset(ZoneOffset.ofTotalSeconds(1800 * random.nextInt(-20, 20)));
      column.add(
          DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time),
          new Location("f", row, new InputProblems()));
      written.add(Moment.of(time.toLocalDateTime(), time.getOffset().getTotalSeconds()));
    }
    assertThat(column.moments(Optional.empty(), "")).isEqualTo(written);
  }
}
