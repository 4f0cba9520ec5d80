package dev.jsse.internal.xml;

import dev.jsse.JsseParameters;
import dev.jsse.PlaceholderResolver;
import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.Placeholders;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns what was read into parameter beans, with the beans and placeholders of a container. */
record Assembler(Container container) {

    /** A backslash before it is Spring's escape. */
    private static final Pattern CONTAINER_PLACEHOLDER = Pattern.compile("(?<!\\\\)\\$\\{[^}]*}");

    JsseParameters assemble(Node.Parameters root) {
        JsseParameters bean = bean(root, null);
        bean.setClassLoader(container.classLoader());
        return bean;
    }

    private JsseParameters bean(Node.Parameters node, @Nullable PlaceholderResolver inherited) {
        JsseParameters bean = instantiate(node.type());
        PlaceholderResolver resolver;
        if (node.contextId() == null && inherited != null) {
            resolver = inherited;
        } else {
            resolver = resolver(node);
            bean.setContext(resolver);
        }
        node.properties()
                .forEach((property, nodes) -> property.set(
                        bean,
                        nodes.stream()
                                .map(child -> value(property, child, resolver))
                                .toList()));
        return bean;
    }

    private Object value(Property property, Node node, PlaceholderResolver resolver) {
        if (node instanceof Node.Value value) {
            return property.type() == String.class ? expand(value) : named(value, property.type(), resolver);
        }
        return bean((Node.Parameters) node, resolver);
    }

    private PlaceholderResolver resolver(Node.Parameters node) {
        if (node.contextId() != null) {
            return named(node.contextId(), PlaceholderResolver.class, container.defaultResolver());
        }
        List<String> names = container.resolverNames().stream().sorted().toList();
        if (names.size() > 1) {
            throw node.setting()
                    .error(
                            "There are several PlaceholderResolver beans: " + names + ".",
                            "Name one in the contextId attribute.");
        }
        return names.isEmpty()
                ? container.defaultResolver()
                : lookUp(names.get(0), PlaceholderResolver.class, node.setting());
    }

    private <T> T named(Node.Value name, Class<T> type, PlaceholderResolver resolver) {
        return lookUp(
                Placeholders.resolve(expand(name), resolver, name.setting(), false)
                        .strip(),
                type,
                name.setting());
    }

    private <T> T lookUp(String name, Class<T> type, Setting setting) {
        Object bean = container.bean(name);
        if (type.isInstance(bean)) {
            return type.cast(bean);
        }
        throw setting.error(
                bean == null
                        ? "There is no bean named '" + name + "'."
                        : "The bean '" + name + "' is a " + bean.getClass().getName() + ".",
                "Name a bean of type " + type.getSimpleName() + ".");
    }

    /** Containers may leave a placeholder that has no value as it is, and it would then pass for a name or password. */
    private String expand(Node.Value value) {
        String expanded = container.expand(value.index(), value.text());
        List<String> unresolved = CONTAINER_PLACEHOLDER
                .matcher(value.text())
                .results()
                .map(match -> match.group())
                .filter(placeholder -> expanded == null || expanded.contains(placeholder))
                .toList();
        if (expanded != null && unresolved.isEmpty()) {
            return expanded;
        }
        // Part of a secret may only look like a placeholder, and a default may be a secret.
        boolean shown = !unresolved.isEmpty()
                && (!value.secret()
                        || (unresolved.contains(value.text()) && !value.text().contains(":")));
        throw value.setting()
                .error(
                        "The container has no value for "
                                + (shown ? String.join(" or ", unresolved) : "a ${...} placeholder") + ".",
                        "Define its property, and any that its value refers to."
                                + " In Blueprint that takes a property-placeholder element.");
    }

    private static JsseParameters instantiate(Class<? extends JsseParameters> type) {
        try {
            return type.getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Can't make a " + type.getName(), e);
        }
    }
}
