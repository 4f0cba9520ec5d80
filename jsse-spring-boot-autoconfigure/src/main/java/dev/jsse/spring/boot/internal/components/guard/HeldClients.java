package dev.jsse.spring.boot.internal.components.guard;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.internal.components.reflect.ObjectGraph;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;

/** Finds the clients that a bean holds, or that a client wraps. */
@SuppressWarnings("ReferenceEquality") // A proxy may equal its target.
final class HeldClients {

    private final TlsClientAdapter adapter;
    private final Predicate<Object> isClient;
    private final Predicate<Object> isHolder;
    private final Predicate<Object> isApplications;
    private final List<String> packages;

    /** Holders that are beans. Each is searched once, and not again for all the beans that inject it. */
    private final Set<Object> searched =
            Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));

    HeldClients(TlsClientAdapter adapter, BeanFactory beans) {
        List<Class<?>> types = adapter.types();
        List<String> own = AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of();
        this.adapter = adapter;
        this.packages = adapter.holderPackages();
        this.isClient = ObjectGraph.byClass(type -> types.stream().anyMatch(client -> client.isAssignableFrom(type)));
        this.isHolder = ObjectGraph.byClass(type -> ObjectGraph.isIn(type, packages));
        this.isApplications = ObjectGraph.byClass(
                type -> own.stream().anyMatch(name -> type.getName().startsWith(name + ".")));
    }

    boolean isClient(@Nullable Object object) {
        return object != null && isClient.test(object);
    }

    /** Whether the object is one of the library's templates or providers. */
    boolean isHolder(Object object) {
        return isHolder.test(object);
    }

    boolean searchesBeans() {
        return !packages.isEmpty();
    }

    void noteSingleton(Object bean) {
        if (isHolder(bean) || isApplications.test(bean)) {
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
        Stream<Object> fields = ObjectGraph.fields(holder, this::isLibrarys)
                .flatMap(value -> ObjectGraph.elements(value, this::isClient));
        return Stream.concat(adapter.wrappedClients(holder).stream(), fields)
                .filter(part -> part != holder && isClient(part))
                .<Object>map(Objects::requireNonNull)
                .toList();
    }

    /** The clients in an object's fields, and in the library's and the application's objects there. */
    private List<Object> search(Object holder) {
        return ObjectGraph.search(
                holder,
                part -> part != holder && isClient(part),
                part -> (part == holder ? searchesBeans() : !searched.contains(part)) ? partsOf(part) : Stream.empty());
    }

    /** A bean may itself be a collection. */
    private Stream<Object> partsOf(Object holder) {
        Stream.Builder<Object> parts = Stream.builder();
        addParts(holder, parts);
        ObjectGraph.fields(holder).forEach(value -> addParts(value, parts));
        return parts.build();
    }

    private void addParts(Object value, Consumer<Object> parts) {
        addIfFollowed(value, parts);
        if (value instanceof Collection || value instanceof Map) {
            ObjectGraph.elements(value, this::mayLeadToClient).forEach(element -> addIfFollowed(element, parts));
        } else if (value instanceof Object[] array) {
            addParts(Arrays.asList(array), parts);
        } else if (value instanceof Optional<?> optional) {
            addParts(Collections.singleton(optional.orElse(null)), parts);
        } else if (value instanceof AtomicReference<?> reference) {
            addParts(Collections.singleton(reference.get()), parts);
        }
    }

    private void addIfFollowed(Object value, Consumer<Object> parts) {
        if (isLibrarysObject(value) || isApplications.test(value)) {
            parts.accept(value);
        }
    }

    /** A cache of the application's entities is not read to its end. */
    private boolean mayLeadToClient(Object element) {
        return isLibrarysObject(element)
                || (isApplications.test(element) && ObjectGraph.fields(element).anyMatch(this::isLibrarysObject));
    }

    private boolean isLibrarysObject(Object object) {
        return isClient(object) || isHolder(object);
    }
}
