package dev.patchwork.session;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.patchwork.model.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** One line of JSON from a package: a command and its arguments. */
public record Request(Map<String, SentValue> fields) {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  public static Request parse(String line) {
    try (JsonParser json = JSON.createParser(line)) {
      json.nextToken();
      return new Request(
          SentValue.entries(json).stream()
              .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    } catch (JsonProcessingException e) {
      throw new InputException("the arguments cannot be read: " + e.getOriginalMessage());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public SentValue get(String name) {
    return fields.getOrDefault(name, new SentValue.Missing());
  }

  public Optional<String> optional(String name) {
    return get(name) instanceof SentValue.Missing ? Optional.empty() : Optional.of(text(name));
  }

  public String text(String name) {
    return get(name).typed(name);
  }

  public List<String> texts(String name) {
    return get(name).items().stream().map(item -> item.typed("each " + name)).toList();
  }

  public Path path(String name) {
    return Path.of(text(name));
  }

  public boolean flag(String name) {
    if (!(get(name) instanceof SentValue.Flag || get(name) instanceof SentValue.Missing)) {
      throw new InputException(name + " must be true or false");
    }
    return get(name).equals(new SentValue.Flag(true));
  }
}
