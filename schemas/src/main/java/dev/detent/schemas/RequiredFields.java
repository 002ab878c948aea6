package dev.detent.schemas;

import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds decoded records to their null annotations, which Jackson does not know about. */
final class RequiredFields {
  private record Field(Method accessor, boolean optional) {}

  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          return Arrays.stream(type.getRecordComponents())
              .filter(component -> !component.getType().isPrimitive())
              .map(RequiredFields::field)
              .toList();
        }
      };

  private RequiredFields() {}

  static void check(Object value) throws IOException {
    if (value instanceof Record) {
      for (Field field : FIELDS.get(value.getClass())) {
        Object part = valueOf(field, value);
        if (part != null) {
          check(part);
        } else if (!field.optional()) {
          throw new IOException(field.accessor().getName() + ": is required");
        }
      }
    } else if (value instanceof Map<?, ?> map) {
      check(map.values());
    } else if (value instanceof Collection<?> items) {
      for (Object item : items) {
        if (item == null) {
          throw new IOException("a list or map holds null");
        }
        check(item);
      }
    }
  }

  private static Field field(RecordComponent component) {
    Method accessor = component.getAccessor();
    accessor.setAccessible(true);
    return new Field(accessor, component.getAnnotatedType().isAnnotationPresent(Nullable.class));
  }

  private static @Nullable Object valueOf(Field field, Object owner) throws IOException {
    try {
      return field.accessor().invoke(owner);
    } catch (ReflectiveOperationException e) {
      throw new IOException(e);
    }
  }
}
