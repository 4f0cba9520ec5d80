package dev.jsse.spring.boot.internal.components.http5;

import javax.security.auth.x500.X500Principal;
import org.apache.hc.client5.http.HttpRoute;
import org.apache.hc.client5.http.impl.DefaultUserTokenHandler;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.jspecify.annotations.Nullable;

/**
 * Apache keeps a connection that has shown a certificate for "its user", so that no later request reuses it. Here the
 * certificate is the whole client's. A connection with a user's HTTP credentials stays that user's.
 */
final class SharedConnections extends DefaultUserTokenHandler {

    @Override
    public @Nullable Object getUserToken(HttpRoute route, @Nullable HttpRequest request, HttpContext context) {
        Object user = super.getUserToken(route, request, context);
        return user instanceof X500Principal ? null : user;
    }
}
