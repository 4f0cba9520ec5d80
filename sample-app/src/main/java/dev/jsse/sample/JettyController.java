package dev.jsse.sample;

import org.eclipse.jetty.io.EndPoint;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RestController;

/** Jetty is Boot's embedded server, so its flag is all that it needs. */
@RestController
class JettyController {

    @GetMapping("/")
    String greet(@RequestAttribute(EndPoint.SslSessionData.ATTRIBUTE) EndPoint.SslSessionData tls) {
        return Greeting.of("jetty", tls.sslSession());
    }
}
