package dev.jsse.contract;

import dev.jsse.testing.TestFiles;
import io.undertow.server.HttpHandler;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnNotWebApplication;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.server.reactive.SslInfo;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;

/** Has no TLS code. It answers /peer with the name in the client's certificate, as the application sees it. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
class PeerApplication {

    static final String NOBODY = "nobody";

    static String name(Certificate[] chain) {
        return chain == null || chain.length == 0 ? NOBODY : TestFiles.commonName(chain[0]);
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Servlet {

        @GetMapping("/peer")
        String peer(
                @RequestAttribute(name = "jakarta.servlet.request.X509Certificate", required = false)
                        X509Certificate[] chain) {
            return name(chain);
        }
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class Reactive {

        @GetMapping("/peer")
        String peer(ServerWebExchange exchange) {
            SslInfo ssl = exchange.getRequest().getSslInfo();
            return name(ssl == null ? null : ssl.getPeerCertificates());
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnNotWebApplication
    static class Listener {

        @Bean
        HttpHandler peer() {
            return exchange -> {
                try {
                    exchange.getResponseSender()
                            .send(name(exchange.getConnection().getSslSession().getPeerCertificates()));
                } catch (SSLPeerUnverifiedException e) {
                    exchange.getResponseSender().send(NOBODY);
                }
            };
        }
    }
}
