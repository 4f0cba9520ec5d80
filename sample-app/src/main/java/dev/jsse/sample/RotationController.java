package dev.jsse.sample;

import dev.jsse.DevCertificatesParameters;
import dev.jsse.SSLContextParameters;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** Plays the part of cert-manager or certbot: it changes the files, and tells the servers nothing. */
@RestController
class RotationController {

    private final Path directory;

    RotationController(@Value("${sample.certificates}") String directory) {
        this.directory = Path.of(directory);
    }

    @PostMapping("/rotate")
    String rotate() throws IOException {
        // Loading development certificates issues any that is missing.
        Files.delete(directory.resolve("localhost.crt"));
        DevCertificatesParameters certificates = new DevCertificatesParameters();
        certificates.setEnabled(true);
        certificates.setDirectory(directory.toString());
        SSLContextParameters parameters = new SSLContextParameters();
        parameters.setDevCertificates(certificates);
        parameters.createSSLContext();
        return "A new certificate is on disk. Within a second, every server shows its serial.\n";
    }
}
