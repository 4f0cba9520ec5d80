package dev.jsse.internal.xml;

import dev.jsse.PlaceholderResolver;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a declaration needs from Spring or Blueprint to become a bean. */
public interface Container {

    /** One of {@link Declaration#texts()}, with the container's own placeholders replaced; null if that fails. */
    @Nullable
    String expand(int index, String text);

    /** The bean of this name, or null if none is declared. */
    @Nullable
    Object bean(String name);

    /** The names of the {@link PlaceholderResolver} beans. */
    List<String> resolverNames();

    /** The resolver to use when there is no such bean. */
    PlaceholderResolver defaultResolver();

    /** Where class-path resources are; null for the thread's context class loader. */
    @Nullable
    ClassLoader classLoader();
}
