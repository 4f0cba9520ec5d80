package dev.jsse.spring.boot.internal.web;

import dev.jsse.TlsPeer;
import java.security.cert.X509Certificate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** What the argument resolvers of Spring MVC and WebFlux share. */
abstract class PeerArguments {

    public boolean supportsParameter(MethodParameter parameter) {
        return parameter.nestedIfOptional().getNestedParameterType() == TlsPeer.class;
    }

    static @Nullable Object resolve(MethodParameter parameter, X509Certificate @Nullable [] chain) {
        Optional<TlsPeer> peer = TlsPeer.of(chain);
        if (parameter.getParameterType() == Optional.class) {
            return peer;
        }
        if (peer.isEmpty() && !parameter.isOptional()) {
            throw new ResponseStatusException(HttpStatus.UNAUTHORIZED, "A client certificate is required.");
        }
        return peer.orElse(null);
    }
}
