package dev.jsse.spring.boot.internal.components.redis;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.datastore.AbstractDataStoreTls;
import dev.jsse.spring.boot.internal.components.jsse.NettyProvider;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.SslOptions;
import io.lettuce.core.SslVerifyMode;
import io.netty.handler.ssl.SslContextBuilder;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.net.ssl.SSLParameters;
import org.springframework.data.redis.connection.RedisConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceClientConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceClientConfiguration.LettuceClientConfigurationBuilder;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.util.ObjectUtils;

/** A side as Lettuce's options. */
final class LettuceSettings extends AbstractDataStoreTls<LettuceClientConfigurationBuilder> {

    /** Lettuce's SSL options that have no getter. The stores and files end up in the two managers. */
    private static final List<String> PARTS =
            List.of("keymanager", "trustmanager", "sslContextBuilderCustomizer", "sslParametersSupplier");

    LettuceSettings(TlsComponent tls) {
        super(tls);
    }

    /** The factory's getter answers with a default socket where there is none. */
    static boolean usesUnixSocket(Object factory) {
        return PrivateAccess.field(factory, "configuration") instanceof RedisConfiguration.DomainSocketConfiguration;
    }

    static boolean isSecured(Object factory) {
        LettuceClientConfiguration settings = ((LettuceConnectionFactory) factory).getClientConfiguration();
        SslOptions options = sslOptions(settings);
        return PrivateAccess.field(options, "sslContextBuilderCustomizer") instanceof Hook hook
                && hook.equals(PrivateAccess.field(options, "sslParametersSupplier"))
                && !hasLists(options)
                && settings.isUseSsl()
                && !settings.isStartTls()
                && settings.getVerifyMode() == modeFor(hook.side());
    }

    @Override
    protected void apply(LettuceClientConfigurationBuilder builder, TlsSide side) {
        LettuceClientConfiguration given = builder.build();
        SslOptions options = sslOptions(given);
        SslOptions untouched = SslOptions.create();
        if (hasLists(options)
                || PARTS.stream()
                        .anyMatch(part -> !Objects.deepEquals(
                                PrivateAccess.field(options, part), PrivateAccess.field(untouched, part)))) {
            throw conflict("The SslOptions");
        }
        if (given.isStartTls()) {
            // Lettuce would send its first command, which has the password, in plain text.
            throw conflict("The call of startTls()");
        }
        if (given.getVerifyMode() != SslVerifyMode.FULL && given.getVerifyMode() != modeFor(side)) {
            throw conflict("The verify mode " + given.getVerifyMode());
        }
        Hook hook = new Hook(side);
        SslOptions ours = options.mutate().sslContext(hook).sslParameters(hook).build();
        builder.clientOptions(given.getClientOptions()
                .orElseGet(ClientOptions::create)
                .mutate()
                .sslOptions(ours)
                .build());
        builder.useSsl().verifyPeer(modeFor(side));
        tls.report("Lettuce");
    }

    private TlsConfigurationException conflict(String what) {
        return tls.conflict(
                what + " that a customizer or the application gave Lettuce", RedisTlsAutoConfiguration.SUBJECT);
    }

    private static boolean hasLists(SslOptions options) {
        return !ObjectUtils.isEmpty(options.getProtocols()) || !ObjectUtils.isEmpty(options.getCipherSuites());
    }

    private static SslOptions sslOptions(LettuceClientConfiguration settings) {
        return settings.getClientOptions().map(ClientOptions::getSslOptions).orElseGet(SslOptions::create);
    }

    private static SslVerifyMode modeFor(TlsSide side) {
        return side.hostnameVerification() ? SslVerifyMode.FULL : SslVerifyMode.CA;
    }

    /** Lettuce asks for both on each connection. */
    private record Hook(TlsSide side) implements Consumer<SslContextBuilder>, Supplier<SSLParameters> {

        @Override
        public void accept(SslContextBuilder builder) {
            NettyProvider.apply(builder, side, null);
        }

        @Override
        public SSLParameters get() {
            return side.sslContext().getDefaultSSLParameters();
        }
    }
}
