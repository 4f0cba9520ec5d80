package dev.jsse.spring.boot;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells the starter how to secure the client beans of one library. An adapter knows only the library. The guard that
 * {@link TlsComponent#guard} makes from it knows Spring: it finds beans that are lazy, early, ready-made, scoped,
 * proxied, initialised again or inherited from a parent context, leaves mocks and the beans in {@code except} alone,
 * and words the errors. Each client ends up secured, or start-up stops.
 *
 * <p>The guard calls {@link #secure} and then {@link #isSecured} before a bean is initialised, because it may connect
 * then, and again afterwards. It checks all beans once more before anything starts. A library whose clients have
 * setters needs three methods:
 *
 * <pre>{@code
 * record ChatAdapter(TlsComponent tls) implements TlsClientAdapter {
 *     public List<Class<?>> types() {
 *         return List.of(ChatClient.class);
 *     }
 *
 *     public void secure(Object client, ClientBean bean) {
 *         if (((ChatClient) client).getSslContext() == null) {
 *             ((ChatClient) client).setSslContext(tls.client().sslContext());
 *         }
 *     }
 *
 *     public boolean isSecured(Object client, ClientBean bean) {
 *         return tls.client().sslContext().equals(((ChatClient) client).getSslContext());
 *     }
 * }
 * }</pre>
 *
 * <p>The risk is an {@code isSecured} that answers {@code true} without looking: that client then connects without the
 * context, and nothing says so. Answer {@code false} for any class or state that you do not know.
 *
 * <p>An adapter must be thread-safe, since scoped and prototype beans are made on any thread. It is made before other
 * beans, so its constructor must not ask for the context or for a bean.
 */
public interface TlsClientAdapter {

    /** The types of the library's clients. The guard asks the adapter about no other object. */
    List<Class<?>> types();

    /** The types whose lazy singletons the guard creates at start-up, so that a conflict shows then and not later. */
    default List<Class<?>> eagerTypes() {
        return types();
    }

    /**
     * The packages of the templates, providers and wrappers that hold the library's clients, as prefixes of names. If
     * there are any, the guard looks for clients in the fields of the application's beans, and follows objects from
     * these packages and the application's own. It secures a client that is no bean under the name of the bean that
     * holds it.
     */
    default List<String> holderPackages() {
        return List.of();
    }

    /**
     * The clients that a client wraps, beside those in the fields that {@link #holderPackages} declare. The guard asks
     * {@link #isSecured} only about a client that wraps none.
     *
     * @return the clients that it connects through; nulls and objects of other types are ignored
     */
    default Collection<? extends @Nullable Object> wrappedClients(Object client) {
        return List.of();
    }

    /**
     * Gives a client the context in place, if it can be changed. This is called repeatedly for the same client, so it
     * must accept its own earlier work. A library's default is no conflict either.
     *
     * @throws dev.jsse.TlsConfigurationException from {@link TlsComponent#conflict}, if the application set other TLS
     */
    default void secure(Object client, ClientBean bean) {}

    /**
     * Whether every connection of the client will use a context of the starter's. This must change nothing. An adapter
     * that works through {@link #decorate} answers with {@link ClientBean#isPostProcessed}.
     *
     * @return {@code false} to stop start-up, or the creation of a later bean
     */
    boolean isSecured(Object client, ClientBean bean);

    /**
     * Replaces an initialised bean, where it is immutable or its later calls must be intercepted.
     *
     * @param exposed the bean, or the proxy that another post-processor has put around it
     * @return what the application gets in its place
     */
    default Object decorate(Object exposed, ClientBean bean) {
        return exposed;
    }

    /** Whole sentences for the error, which say how to make a client that can be secured. */
    default String advice() {
        return "";
    }

    /**
     * Whether a bean that was made early, registered ready-made or changed since may still be secured in the last
     * check. By default it is refused, because it may have connected already.
     */
    default boolean canSecureLate() {
        return false;
    }

    /** Whether {@code except} may name Boot's own beans. It may not if they get the context through a customizer. */
    default boolean canExceptBootBeans() {
        return true;
    }

    /** Whether what another post-processor returned for a secured bean is a wrapper that can't be looked into. */
    default boolean isOpaqueWrapper(Object replacement) {
        return false;
    }

    /** Makes the library's other checks, once, when all beans are secured and nothing has started. */
    default void checkBeforeStart() {}

    /** The bean that is, or holds, a client. Its {@code toString} gives "the bean 'name'", for messages. */
    interface ClientBean {

        /** The bean's name, as {@code except} takes it. */
        String name();

        /** The bean itself, behind any proxy of Spring's. */
        Object instance();

        /** Whether the guard saw the bean being made, so that {@link TlsClientAdapter#decorate} applies to it. */
        boolean isPostProcessed();

        /** Whether the bean belongs to a parent context in which the component is off. */
        boolean isInherited();

        /** Whether one of Boot's auto-configurations defines the bean. */
        boolean isFromBoot();

        /**
         * Secures a client that the bean has gained since start-up, such as a new route.
         *
         * @throws dev.jsse.TlsConfigurationException if it can't be secured
         */
        void guard(Object client);
    }
}
