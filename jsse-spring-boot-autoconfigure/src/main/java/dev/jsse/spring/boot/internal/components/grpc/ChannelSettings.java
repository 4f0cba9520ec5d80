package dev.jsse.spring.boot.internal.components.grpc;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.TlsComponent;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ConfigurableApplicationContext;

/** What Boot's properties say of each channel's TLS. */
final class ChannelSettings {

    private static final String PREFIX = "spring.grpc.client.channel";

    private final ConfigurableApplicationContext application;
    private final TlsComponent tls;
    private final Map<String, Channel> channels;

    record Channel(
            @Nullable String target,
            boolean bypassCertificateValidation,
            @Nullable Ssl ssl) {}

    record Ssl(@Nullable Boolean enabled, @Nullable String bundle) {}

    ChannelSettings(ConfigurableApplicationContext application) {
        this.application = application;
        this.tls = TlsComponent.of("grpc-client", application.getBeanFactory());
        this.channels = Binder.get(application.getEnvironment())
                .bind(PREFIX, Bindable.mapOf(String.class, Channel.class))
                .orElse(Map.of());
    }

    void checkAll() {
        channels.forEach((name, channel) -> {
            String target = Objects.requireNonNullElse(channel.target(), "");
            if (!target.startsWith("in-process:")) {
                checkTarget(name, target);
                sideOf(name);
            }
        });
    }

    void checkTarget(String name, String target) {
        if (target.startsWith("unix:")) {
            throw tls.error(
                    "The channel '" + name + "' goes to a Unix socket, for which Spring gRPC drops all credentials.",
                    "Give it a host and a port, or build that channel with gRPC's own builder.");
        }
    }

    /** The component's side, or that of the bundle of ours that the channel names. */
    TlsSide sideOf(String name) {
        Channel channel = channels.get(name);
        if (channel == null) {
            return tls.client();
        }
        String key = PREFIX + "." + name;
        String subject = "the gRPC channel '" + name + "'";
        Ssl ssl = Objects.requireNonNullElse(channel.ssl(), new Ssl(null, null));
        if (channel.bypassCertificateValidation()) {
            throw tls.conflict(key + ".bypass-certificate-validation", subject);
        }
        if (Boolean.FALSE.equals(ssl.enabled())) {
            throw tls.conflict(key + ".ssl.enabled=false", subject);
        }
        String bundle = ssl.bundle();
        if (bundle == null || bundle.isBlank()) {
            return tls.client();
        }
        // The default channel's settings stand for every unnamed one, which leaves the component nothing.
        if (!name.equals("default")
                && bundle.endsWith("-client")
                && application.getBean(SslBundles.class).getBundle(bundle) instanceof TlsBundle ours) {
            return ours.side();
        }
        throw tls.conflict(key + ".ssl.bundle", subject);
    }
}
