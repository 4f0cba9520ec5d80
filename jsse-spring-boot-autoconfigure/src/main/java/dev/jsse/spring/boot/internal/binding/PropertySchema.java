package dev.jsse.spring.boot.internal.binding;

import dev.jsse.NativeCrypto;
import dev.jsse.internal.Setting;
import dev.jsse.spring.boot.internal.properties.ComponentProperties;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.util.ConcurrentReferenceHashMap;

/** The keys that exist, read from the properties records and the catalog so that there is no second list. */
public final class PropertySchema {

    /** How a key holds its value. */
    public enum Shape {
        ONE,
        LIST,
        MAP
    }

    /**
     * One key of a group.
     *
     * @param name the dashed name
     * @param type the type of the value, or of each item
     * @param added the keys below it that its type does not show
     */
    public record Field(String name, Shape shape, Class<?> type, List<Field> added) {

        /** Whether more keys stand below it, or below each of its items. */
        public boolean isGroup() {
            return type.isRecord() || !added.isEmpty();
        }

        public List<Field> fields() {
            List<Field> fields = new ArrayList<>(type.isRecord() ? fieldsOf(type) : List.of());
            fields.addAll(added);
            return fields;
        }

        /** The keys below it that take a value, a list or a map, by their paths from here. */
        public Map<String, Field> leaves() {
            Map<String, Field> leaves = new TreeMap<>();
            for (Field field : fields()) {
                if (field.isGroup() && field.shape == Shape.ONE) {
                    field.leaves().forEach((path, leaf) -> leaves.put(field.name + "." + path, leaf));
                } else {
                    leaves.put(field.name, field);
                }
            }
            return leaves;
        }
    }

    static final String GLOBAL = "ssl.config";
    static final String CONTEXTS = "ssl.contexts";
    static final String EXTENDS = "extends";
    static final String FLAG = "use-global-ssl-context-parameters";
    static final String OPTIONAL = "optional";
    static final String LOCAL = "ssl-context-parameters";
    static final String REFERENCE = "ssl-context-parameters-ref";

    private static final Map<Class<?>, List<Field>> FIELDS = new ConcurrentReferenceHashMap<>();

    private PropertySchema() {}

    /** The group {@code ssl}. */
    public static Field root(ComponentCatalog catalog) {
        List<Field> components = new ArrayList<>();
        for (DeclaredComponent component : catalog.all()) {
            List<Field> own = new ArrayList<>();
            for (String key : component.keys()) {
                own.add(one(key, String.class));
            }
            components.add(new Field(component.name(), Shape.ONE, ComponentProperties.class, own));
        }
        return new Field(
                "ssl",
                Shape.ONE,
                Object.class,
                List.of(
                        one("config", ContextProperties.class),
                        new Field("contexts", Shape.MAP, ContextProperties.class, List.of()),
                        new Field("component", Shape.ONE, Object.class, components),
                        one("native-crypto", NativeCrypto.class)));
    }

    private static List<Field> fieldsOf(Class<?> group) {
        return FIELDS.computeIfAbsent(group, type -> {
            List<Field> fields = new ArrayList<>();
            for (RecordComponent component : type.getRecordComponents()) {
                String name = keyOf(component);
                fields.add(
                        component.getGenericType() instanceof ParameterizedType list
                                ? new Field(name, Shape.LIST, (Class<?>) list.getActualTypeArguments()[0], List.of())
                                : one(name, component.getType()));
            }
            return fields;
        });
    }

    /** The dashed name. A record can't have a component named {@code extends}. */
    static String keyOf(RecordComponent component) {
        return isExtends(component) ? EXTENDS : Setting.property("").spell(component.getName());
    }

    /** The one property that the starter resolves itself, and that the core has no setter for. */
    static boolean isExtends(RecordComponent component) {
        return component.getDeclaringRecord() == ContextProperties.class
                && component.getName().equals("parent");
    }

    private static Field one(String name, Class<?> type) {
        return new Field(name, Shape.ONE, type, List.of());
    }
}
