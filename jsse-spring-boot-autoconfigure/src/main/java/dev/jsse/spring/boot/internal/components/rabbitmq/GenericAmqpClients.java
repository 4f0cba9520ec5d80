package dev.jsse.spring.boot.internal.components.rabbitmq;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;

/** Secures the connection factories of Spring AMQP's generic client for AMQP 1.0, which is built on Qpid ProtonJ2. */
record GenericAmqpClients(TlsComponent tls, @Nullable ClassLoader loader) implements TlsClientAdapter {

    private static final String PACKAGE = "org.springframework.amqp.client.";
    private static final String FACTORY = PACKAGE + "SingleAmqpConnectionFactory";
    private static final List<String> OWN_TLS = List.of(
            "keyStoreLocation",
            "trustStoreLocation",
            "enabledProtocols",
            "enabledCipherSuites",
            "disabledCipherSuites");

    @Override
    public List<Class<?>> types() {
        return BootVersions.present(List.of(PACKAGE + "AmqpConnectionFactory"), loader);
    }

    @Override
    public List<String> holderPackages() {
        return List.of(PACKAGE);
    }

    @Override
    public void secure(Object client, ClientBean bean) {
        if (!PrivateAccess.isA(client, FACTORY) || PrivateAccess.field(client, "connection") != null) {
            return;
        }
        Object options = sslOptions(client);
        // A store that comes from the JVM's properties is no choice of the application's.
        Object defaults = BeanUtils.instantiateClass(options.getClass());
        for (String option : OWN_TLS) {
            if (BootVersions.get(options, option) != null
                    && !Objects.deepEquals(BootVersions.get(options, option), BootVersions.get(defaults, option))) {
                throw tls.conflict("The application's " + option + " in " + bean, BootRabbit.SUBJECT);
            }
        }
        Object given = BootVersions.get(options, "sslContextOverride");
        if (given == null) {
            BootVersions.set(options, "sslContextOverride", tls.client().sslContext());
        } else if (!Exemptions.isOurs(given)) {
            throw tls.conflict("The application's SSLContext in " + bean, BootRabbit.SUBJECT);
        }
        BootVersions.set(options, "sslEnabled", true);
        // The context checks the host, or the allowed peers in its place.
        BootVersions.set(options, "verifyHost", false);
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return PrivateAccess.isA(client, FACTORY)
                && Boolean.TRUE.equals(BootVersions.get(sslOptions(client), "sslEnabled"))
                && Exemptions.isOurs(BootVersions.get(sslOptions(client), "sslContextOverride"));
    }

    @Override
    public String advice() {
        return "Use a SingleAmqpConnectionFactory that has not yet connected.";
    }

    private static Object sslOptions(Object factory) {
        return Objects.requireNonNull(
                BootVersions.get(PrivateAccess.of(factory).require("connectionOptions", Object.class), "sslOptions"));
    }
}
