package dev.jsse.applications;

import dev.jsse.testing.TestFiles;
import java.security.cert.X509Certificate;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RestController;

/** Has no TLS code. It answers /peer with the name in the client's certificate. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@RestController
class Shop {

    @GetMapping("/peer")
    String peer(
            @RequestAttribute(name = "jakarta.servlet.request.X509Certificate", required = false)
                    X509Certificate[] chain) {
        return chain == null ? "nobody" : TestFiles.commonName(chain[0]);
    }
}
