package org.onsetry.core.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onsetry.core.input.BadInputException;
import org.onsetry.core.input.TextFiles;

/**
 * Reads the JSON files that Onsetry stores. The version is looked at first, so that a newer file is
 * never called damaged, and no record comes out with a null where it allows none.
 */
public final class StoredJson {
  /** The key that every stored JSON document has. */
  public static final String VERSION = "formatVersion";

  private static final int MAX_BYTES = 256 << 20;

  private static final ClassValue<List<RecordComponent>> PARTS =
      new ClassValue<>() {
        @Override
        protected List<RecordComponent> computeValue(Class<?> type) {
          List<RecordComponent> parts =
              Arrays.stream(type.getRecordComponents())
                  .filter(part -> !part.getType().isPrimitive())
                  .toList();
          parts.forEach(part -> part.getAccessor().setAccessible(true));
          return parts;
        }
      };

  private StoredJson() {}

  /**
   * Reads a file whose version is at most {@code newestVersion}.
   *
   * @param fix what to do if it is damaged, as a sentence
   */
  public static <T> T read(Path file, Class<T> type, int newestVersion, String fix) {
    // A participant's ID decides the plan, so not even its accents may change.
    return parse(
        TextFiles.decode(TextFiles.bytes(file, MAX_BYTES)), file, type, newestVersion, fix);
  }

  /** As {@link #read}, for text that is already at hand. */
  public static <T> T parse(String text, Path file, Class<T> type, int newestVersion, String fix) {
    String why;
    try {
      JsonNode tree = Json.MAPPER.readTree(text);
      int version = tree.path(VERSION).asInt();
      requireReadable(file, version, newestVersion);
      if (version >= 1) {
        return bind(Json.MAPPER, tree, type);
      }
      why = "\"" + VERSION + "\" is missing";
    } catch (JsonMappingException e) {
      why = whatIsWrong(e);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      why = at == null ? "it is not JSON" : "line " + at.getLineNr() + " is not JSON";
    }
    throw new BadInputException(file + ": it is damaged (" + why + "). " + fix);
  }

  /** Refuses a format that a later release wrote. */
  public static void requireReadable(Path file, int version, int newestVersion) {
    if (version > newestVersion) {
      throw new BadInputException(
          "%s: its format's version, %d, is newer than this Onsetry reads (%d). Update Onsetry."
              .formatted(file, version, newestVersion));
    }
  }

  /** Makes a record of a tree, which must give every part that is not {@link Nullable}. */
  public static <T> T bind(ObjectMapper mapper, JsonNode tree, Class<T> type)
      throws JsonProcessingException {
    T value;
    try {
      value = mapper.treeToValue(tree, type);
    } catch (IllegalArgumentException e) {
      // What a deserializer of ours throws comes out as this.
      throw new JsonMappingException(null, "wrong", e.getCause());
    }
    requireWhole(value);
    return value;
  }

  private static void requireWhole(@Nullable Object value) throws JsonMappingException {
    if (value == null) {
      throw new JsonMappingException(null, "missing");
    } else if (value instanceof Record) {
      for (RecordComponent part : PARTS.get(value.getClass())) {
        Object inside = valueOf(part.getAccessor(), value);
        try {
          if (inside != null || !part.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
            requireWhole(inside);
          }
        } catch (JsonMappingException e) {
          throw JsonMappingException.wrapWithPath(e, value, part.getName());
        }
      }
    } else if (value instanceof Map<?, ?> map) {
      requireWhole(map.values());
    } else if (value instanceof Object[] array) {
      requireWhole(Arrays.asList(array));
    } else if (value instanceof Collection<?> items) {
      for (Object item : items) {
        requireWhole(item);
      }
    }
  }

  private static @Nullable Object valueOf(Method accessor, Object record) {
    try {
      return accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(accessor.toString(), e);
    }
  }

  /** Jackson's own words are about Java's classes. */
  private static String whatIsWrong(JsonMappingException e) {
    String keys =
        e.getPath().stream()
            .map(JsonMappingException.Reference::getFieldName)
            .filter(Objects::nonNull)
            .collect(Collectors.joining("."));
    String where = keys.isEmpty() ? "a part" : "\"" + keys + "\"";
    return e.getCause() instanceof IllegalArgumentException refusal
        ? where + ": " + refusal.getMessage()
        : where + " is missing or wrong";
  }
}
