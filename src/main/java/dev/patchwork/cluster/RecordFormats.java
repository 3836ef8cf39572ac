package dev.patchwork.cluster;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds formats from {@link PrimitiveFormats}. A record is its components in order, an enum or a
 * sealed interface a byte that picks one of its cases, and a list or map a count and the items. Any
 * other type is refused here, before anything is sent.
 */
final class RecordFormats {
  private int fingerprint;

  /** The formats of sealed interfaces, which may hold themselves. Null while one is being built. */
  private final Map<Class<?>, @Nullable WireFormat> sealed = new HashMap<>();

  /** A hash of the names and types of all the records met so far. */
  int fingerprint() {
    return fingerprint;
  }

  WireFormat of(Type type) {
    if (type instanceof ParameterizedType generic) {
      List<WireFormat> items = Stream.of(generic.getActualTypeArguments()).map(this::of).toList();
      if (generic.getRawType().equals(List.class)) {
        return list(items.get(0));
      } else if (generic.getRawType().equals(Map.class)) {
        return map(items.get(0), items.get(1));
      } else if (generic.getRawType().equals(Optional.class)) {
        return optional(items.get(0).orNull());
      }
    } else if (type instanceof Class<?> plain) {
      WireFormat leaf = PrimitiveFormats.FORMATS.get(plain);
      if (leaf != null) {
        return leaf;
      } else if (plain.isRecord()) {
        return record(plain);
      } else if (plain.isEnum()) {
        return constant(List.of((Object[]) plain.getEnumConstants()));
      } else if (plain.isSealed()) {
        return oneOf(plain);
      }
    }
    throw new IllegalArgumentException(type + " cannot cross machines");
  }

  private static Stream<Class<?>> cases(Class<?> type) {
    return type.isSealed() && !type.isEnum()
        ? Stream.of(type.getPermittedSubclasses()).flatMap(RecordFormats::cases)
        : Stream.of(type);
  }

  private WireFormat constant(List<Object> all) {
    fingerprint = 31 * fingerprint + all.toString().hashCode();
    return new WireFormat(
        (value, out) -> out.room(1).put((byte) all.indexOf(value)),
        in -> all.get(WireFormat.choice(in, all.size())));
  }

  private WireFormat oneOf(Class<?> type) {
    if (!sealed.containsKey(type)) {
      sealed.put(type, null);
      sealed.put(type, oneOf(cases(type).sorted(Comparator.comparing(Class::getName)).toList()));
    }
    WireFormat built = sealed.get(type);
    return built != null
        ? built
        : new WireFormat(
            (value, out) -> oneOf(type).writer().accept(value, out),
            in -> oneOf(type).reader().apply(in));
  }

  private WireFormat oneOf(List<Class<?>> cases) {
    List<WireFormat> formats = cases.stream().map(this::of).toList();
    return new WireFormat(
        (value, out) -> {
          int choice = cases.indexOf(Objects.requireNonNull(value).getClass());
          out.room(1).put((byte) choice);
          formats.get(choice).writer().accept(value, out);
        },
        in -> formats.get(WireFormat.choice(in, formats.size())).reader().apply(in));
  }

  private WireFormat record(Class<?> type) {
    RecordComponent[] components = type.getRecordComponents();
    WireFormat[] formats = new WireFormat[components.length];
    Method[] accessors = new Method[components.length];
    Class<?>[] types = new Class<?>[components.length];
    fingerprint = 31 * fingerprint + type.getName().hashCode();
    for (int i = 0; i < components.length; i++) {
      Type declared = components[i].getGenericType();
      boolean nullable = components[i].getAnnotatedType().isAnnotationPresent(Nullable.class);
      formats[i] = nullable ? of(declared).orNull() : of(declared);
      accessors[i] = components[i].getAccessor();
      types[i] = components[i].getType();
      fingerprint =
          31 * fingerprint
              + (components[i].getName() + declared.getTypeName() + nullable).hashCode();
    }
    Constructor<?> constructor = reflect(() -> type.getDeclaredConstructor(types));
    constructor.setAccessible(true);
    AccessibleObject.setAccessible(accessors, true);
    return new WireFormat(
        (value, out) -> {
          for (int i = 0; i < formats.length; i++) {
            Method accessor = accessors[i];
            formats[i].writer().accept(reflect(() -> accessor.invoke(value)), out);
          }
        },
        in -> {
          @Nullable Object[] values = new Object[formats.length];
          for (int i = 0; i < values.length; i++) {
            values[i] = formats[i].reader().apply(in);
          }
          return reflect(() -> constructor.newInstance(values));
        });
  }

  private static WireFormat optional(WireFormat item) {
    return new WireFormat(
        (value, out) ->
            item.writer().accept(((Optional<?>) Objects.requireNonNull(value)).orElse(null), out),
        in -> Optional.ofNullable(item.reader().apply(in)));
  }

  private static WireFormat list(WireFormat item) {
    return new WireFormat(
        (value, out) -> {
          List<?> list = (List<?>) Objects.requireNonNull(value);
          out.counted(list.size(), 0);
          list.forEach(each -> item.writer().accept(each, out));
        },
        in -> {
          List<Object> list = new ArrayList<>();
          for (int left = WireFormat.count(in, 1); left > 0; left--) {
            list.add(item.reader().apply(in));
          }
          return Collections.unmodifiableList(list);
        });
  }

  private static WireFormat map(WireFormat key, WireFormat item) {
    return new WireFormat(
        (value, out) -> {
          Map<?, ?> map = (Map<?, ?>) Objects.requireNonNull(value);
          out.counted(map.size(), 0);
          for (Map.Entry<?, ?> entry : map.entrySet()) {
            key.writer().accept(entry.getKey(), out);
            item.writer().accept(entry.getValue(), out);
          }
        },
        in -> {
          Map<Object, Object> map = new LinkedHashMap<>();
          for (int left = WireFormat.count(in, 1); left > 0; left--) {
            map.put(key.reader().apply(in), item.reader().apply(in));
          }
          return Collections.unmodifiableMap(map);
        });
  }

  private interface Reflection<T> {
    T call() throws ReflectiveOperationException;
  }

  private static <T> T reflect(Reflection<T> reflection) {
    try {
      return reflection.call();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
