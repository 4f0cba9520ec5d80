package dev.jsse.internal.connection;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/**
 * What a library has set on a connection whose engine or socket may still be replaced, as it is once its mode and its
 * destination are known. The setters that are passed in act on whichever is in use when they run.
 */
final class LibrarySettings {

    private final List<Runnable> made = new ArrayList<>();
    private @Nullable ClientRoute route;

    /** Makes the settings again, on a replacement from this route or, with none, from the JVM. */
    synchronized void replay(@Nullable ClientRoute next) {
        route = next;
        made.forEach(Runnable::run);
    }

    synchronized void set(Runnable setter) {
        setter.run();
        made.add(setter);
    }

    void protocols(String[] requested, Consumer<String[]> setter) {
        String[] kept = copy(requested);
        set(() -> setter.accept(route == null ? kept : route.limitProtocols(kept)));
    }

    void suites(String[] requested, Consumer<String[]> setter) {
        String[] kept = copy(requested);
        set(() -> setter.accept(route == null ? kept : route.limitSuites(kept)));
    }

    synchronized void parameters(SSLParameters requested, Consumer<SSLParameters> setter) {
        setter.accept(route == null ? requested : route.limit(requested));
        SSLParameters kept = ClientRoute.copy(requested);
        made.add(() -> setter.accept(route == null ? kept : route.limit(kept)));
    }

    private static String[] copy(String @Nullable [] names) {
        if (names == null) {
            throw new IllegalArgumentException("The list must not be null");
        }
        return names.clone();
    }
}
