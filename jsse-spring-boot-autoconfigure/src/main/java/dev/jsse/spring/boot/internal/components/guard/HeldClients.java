package dev.jsse.spring.boot.internal.components.guard;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.internal.components.reflect.ObjectGraph;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the clients that a bean holds, or that a client wraps. */
@SuppressWarnings("ReferenceEquality") // A proxy may equal its target.
final class HeldClients {

    private final TlsClientAdapter adapter;
    private final List<Class<?>> types;
    private final List<String> packages;

    /** Holders that are beans. Each is searched once, and not again for all the beans that inject it. */
    private final Set<Object> searched =
            Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));

    HeldClients(TlsClientAdapter adapter) {
        this.adapter = adapter;
        this.types = adapter.types();
        this.packages = adapter.holderPackages();
    }

    boolean isClient(@Nullable Object object) {
        return types.stream().anyMatch(type -> type.isInstance(object));
    }

    /** Whether the object is one of the library's templates or providers. */
    boolean isHolder(Object object) {
        return ObjectGraph.isIn(object.getClass(), packages);
    }

    boolean searchesBeans() {
        return !packages.isEmpty();
    }

    void noteSingleton(Object bean) {
        if (isHolder(bean)) {
            searched.add(bean);
        }
    }

    boolean isLibrarys(Class<?> type) {
        return packages.stream().anyMatch(type.getName()::startsWith);
    }

    List<Object> of(Object holder) {
        if (!isClient(holder)) {
            return search(holder);
        }
        // A client in a subclass's own field would not show that the subclass connects through it.
        return Stream.concat(
                        adapter.wrappedClients(holder).stream(), elements(ObjectGraph.fields(holder, this::isLibrarys)))
                .filter(part -> part != holder && isClient(part))
                .<Object>map(Objects::requireNonNull)
                .toList();
    }

    /** The clients in all of an object's fields, and in the library's objects there. It may itself be a collection. */
    List<Object> search(Object holder) {
        return ObjectGraph.search(
                holder,
                part -> part != holder && isClient(part),
                part -> (part == holder && searchesBeans()) || (isHolder(part) && !searched.contains(part))
                        ? elements(Stream.concat(Stream.of(part), ObjectGraph.fields(part, type -> true)))
                        : Stream.empty());
    }

    private Stream<Object> elements(Stream<Object> values) {
        return values.flatMap(value -> ObjectGraph.elements(value, element -> isClient(element) || isHolder(element)));
    }
}
