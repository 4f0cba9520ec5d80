package dev.jsse.spring.boot.data;

import dev.jsse.TlsContext;

/**
 * Secures a client that the application makes itself. Each component offers it for its library's settings:
 *
 * <ul>
 *   <li>{@code r2dbc}: {@code ConnectionFactoryOptions.Builder}
 *   <li>{@code redis}: {@code LettuceClientConfigurationBuilder} and {@code JedisClientConfigurationBuilder}
 *   <li>{@code mongodb}: {@code MongoClientSettings.Builder}
 *   <li>{@code ldap}: {@code AbstractContextSource}
 * </ul>
 *
 * @param <T> the library's settings
 */
public interface DataStoreTls<T> {

    /**
     * Requires TLS with the component's context. Call it after all else is set.
     *
     * @return the same settings
     * @throws dev.jsse.TlsConfigurationException if the settings configure TLS themselves, or ask for plain text
     */
    <S extends T> S secure(S settings);

    /** As {@link #secure(Object)}, with another context. */
    <S extends T> S secure(S settings, TlsContext context);
}
