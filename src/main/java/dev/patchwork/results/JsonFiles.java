package dev.patchwork.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;

/** A run folder's JSON files, as records or maps. */
public final class JsonFiles {
  /** Jackson's own printing of doubles is the same under every Java. */
  private static final JSON MAPPER =
      JSON.builder(
              JsonFactory.builder()
                  .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                  .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                  .build())
          .enable(JSON.Feature.WRITE_RECORD_FIELDS_IN_DECLARATION_ORDER)
          .build();

  private JsonFiles() {}

  static void write(Path file, Object content, boolean indented) {
    DurableFiles.replace(
        file,
        out -> {
          MAPPER.with(JSON.Feature.PRETTY_PRINT_OUTPUT, indented).write(content, out);
          out.write('\n');
        });
  }

  public static Map<String, Object> fields(Path file) {
    return read(file, MAPPER::mapFrom);
  }

  static <T> T read(Path file, Class<T> type) {
    return read(file, in -> MAPPER.beanFrom(type, in));
  }

  private static <T> T read(Path file, IOFunction<InputStream, @Nullable T> parser) {
    try (InputStream in = Files.newInputStream(file)) {
      T content = parser.apply(in);
      if (content == null) {
        throw DurableFiles.damaged(file, "it is empty");
      }
      return content;
    } catch (JsonProcessingException e) {
      throw DurableFiles.damaged(file, "it is not valid JSON of its kind");
    } catch (IOException e) {
      throw DurableFiles.failure("read", file, e);
    }
  }
}
