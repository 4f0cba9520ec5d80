package dev.jsse.spring.boot.internal.components.oauth2;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.boot.LastCustomizer;
import java.util.List;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.util.StringUtils;

/** Secures the fetching of JWK sets, discovery, introspection, and the requests for tokens and user info. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("oauth2")
@Import({BlockingClientConfiguration.class, ReactiveClientConfiguration.class})
final class OAuth2TlsAutoConfiguration {

    private static final String PREFIX = "spring.security.oauth2.";

    OAuth2TlsAutoConfiguration(ConfigurableApplicationContext application) {
        TlsComponent tls = TlsComponent.of("oauth2", application.getBeanFactory());
        BootProperties boot = new BootProperties(application.getEnvironment());
        for (String part : List.of("resourceserver", "client.provider")) {
            boot.below(PREFIX + part).forEach((key, value) -> {
                // Only the user's browser goes to the authorization URI.
                if (key.matches("(?i).*(issuer|jwk.?set|introspection|token|user.?info).?uri")
                        && StringUtils.startsWithIgnoreCase(value.strip(), "http://")) {
                    throw tls.error(
                            PREFIX + part + "." + key + " is an http:// address.",
                            "Begin it with https://, or turn the component off.");
                }
            });
        }
        boot.below(PREFIX + "client.registration").forEach((key, value) -> {
            if (key.matches("(?i).*grant.?type") && value.strip().equals("password")) {
                throw tls.error(
                        "It can't secure the password grant of " + PREFIX + "client.registration." + key + ".",
                        "Use another grant, or turn the component off.");
            }
        });
    }

    @Bean
    static Transports jsseOAuth2Transports(ConfigurableListableBeanFactory beans) {
        return new Transports(TlsComponent.of("oauth2", beans));
    }

    @Bean
    static LastCustomizer jsseOAuth2Decoders(ConfigurableListableBeanFactory beans) {
        return DecoderCustomizers.BLOCKING.ours(beans);
    }

    @Bean
    static LastCustomizer jsseOAuth2ReactiveDecoders(ConfigurableListableBeanFactory beans) {
        return DecoderCustomizers.REACTIVE.ours(beans);
    }

    @Bean
    static BeanPostProcessor jsseOAuth2SecurityBeans(ConfigurableListableBeanFactory beans) {
        return TlsComponent.of("oauth2", beans).guard(new SecurityBeans(beans));
    }
}
