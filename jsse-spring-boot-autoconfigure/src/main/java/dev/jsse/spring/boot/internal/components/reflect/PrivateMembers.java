package dev.jsse.spring.boot.internal.components.reflect;

import dev.jsse.TlsConfigurationException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.AccessibleObject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The private members of one library class that a component reaches, as {@value #RESOURCE} declares them.
 *
 * @param members a method's name ends in {@code ()}, and one that a supported version may lack in {@code ?}
 */
public record PrivateMembers(String component, String owner, List<String> members) {

    public static final String RESOURCE = "META-INF/jsse/private-members.properties";

    /** By the owner's name. */
    public static final Map<String, PrivateMembers> ALL = load();

    /** Stops start-up if a class that the application has lacks a member that the component needs. */
    public static void check(String component, @Nullable ClassLoader loader) {
        for (PrivateMembers declared : ALL.values()) {
            for (String member : declared.members) {
                if (declared.component.equals(component) && !member.endsWith("?") && declared.lacks(member, loader)) {
                    throw declared.missing(member);
                }
            }
        }
    }

    /** The field or method, or null if this version of the class has none. */
    public static @Nullable AccessibleObject find(Class<?> type, String member) {
        String name = member.replaceAll("[()?]", "");
        return member.contains("(")
                ? ReflectionUtils.findMethod(type, name, (Class<?>[]) null)
                : ReflectionUtils.findField(type, name);
    }

    boolean declares(String member) {
        return members.contains(member) || members.contains(member + "?");
    }

    TlsConfigurationException missing(String member) {
        return new TlsConfigurationException(
                "ssl.component." + component,
                "This version of " + owner + " has no '" + member + "' as the component knows it.",
                "Use the version that Spring Boot manages, or turn the component off.",
                null);
    }

    private boolean lacks(String member, @Nullable ClassLoader loader) {
        try {
            return find(ClassUtils.forName(owner, loader), member) == null;
        } catch (ClassNotFoundException | LinkageError | IllegalStateException libraryIsAbsent) {
            return false;
        }
    }

    private static Map<String, PrivateMembers> load() {
        Map<String, PrivateMembers> all = new HashMap<>();
        try {
            PropertiesLoaderUtils.loadProperties(new ClassPathResource(RESOURCE, PrivateMembers.class.getClassLoader()))
                    .forEach((key, members) -> {
                        String[] parts = key.toString().split("/", 2);
                        List<String> names = List.of(members.toString().split(" "));
                        all.put(parts[1], new PrivateMembers(parts[0], parts[1], names));
                    });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Map.copyOf(all);
    }
}
