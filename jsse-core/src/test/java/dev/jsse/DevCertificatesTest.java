package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.client;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.plainServer;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.Fixtures.server;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class DevCertificatesTest {

    private final SSLContextParameters parameters = new SSLContextParameters();
    private Path folder;

    @BeforeEach
    void enable(@TempDir Path parent) {
        folder = parent.resolve("made/on/demand");
        parameters.setDevCertificates(new DevCertificatesParameters());
        parameters.getDevCertificates().setEnabled(true);
        parameters.getDevCertificates().setDirectory(folder.toString());
        parameters.setServerParameters(new SSLContextServerParameters());
        parameters.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
    }

    @Test
    void theyAreIdentityAndTrustAndComeWithAWarning() throws SSLException {
        assertThat(CapturedLog.warningsOf(parameters::createSSLContext))
                .singleElement()
                .asString()
                .contains("for development only", folder.toString());
        SSLContext context = parameters.createSSLContext();
        for (String host : List.of("localhost", "127.0.0.1", "::1")) {
            Handshake handshake = Handshake.between(engine(context, host), context.createSSLEngine());
            assertThat(List.of(handshake.serverName(), handshake.clientName())).containsExactly("localhost", "client");
        }
        refusal(PeerRefusedException.Reason.UNTRUSTED, () -> Handshake.between(context, plainServer()));
    }

    @Test
    void configuredTrustIsAddedToTheirs() throws SSLException {
        parameters.setTrustManagers(client().getTrustManagers());
        SSLContext context = parameters.createSSLContext();
        assertThat(Handshake.between(context, plainServer()).serverName()).isEqualTo("server");
        assertThat(Handshake.between(context, context).serverName()).isEqualTo("localhost");
    }

    @Test
    void theyAreReusedAndALeafIsRenewedUnderTheSameCa() throws IOException {
        SSLContext first = parameters.createSSLContext();
        Map<String, String> before = contents();
        assertThat(before)
                .containsOnlyKeys(
                        ".gitignore",
                        ".lock",
                        "ca.crt",
                        "ca.key",
                        "localhost.crt",
                        "localhost.key",
                        "client.crt",
                        "client.key");
        parameters.createSSLContext();
        assertThat(contents()).isEqualTo(before);

        Files.writeString(
                folder.resolve("localhost.crt"),
                CA.issue("localhost").expired().build().chainPem());
        assertThat(Handshake.between(first, parameters.createSSLContext()).serverName())
                .isEqualTo("localhost");
        assertThat(contents())
                .containsEntry("ca.crt", before.get("ca.crt"))
                .containsEntry("client.crt", before.get("client.crt"))
                .doesNotContainValue(before.get("localhost.key"));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void keysAreTheOwnersAloneAndIgnoredByGit() throws IOException {
        Files.writeString(Files.createDirectories(folder).resolve(".gitignore"), "mine.txt");
        parameters.createSSLContext();
        for (String key : List.of("ca.key", "localhost.key", "client.key")) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve(key))))
                    .isEqualTo("rw-------");
            assertThat(Files.readAllLines(folder.resolve(".gitignore")))
                    .contains("mine.txt", "/" + key)
                    .doesNotContain("*");
        }
    }

    @Test
    void somebodyElsesFilesAreNeverOverwritten() throws IOException {
        Files.writeString(Files.createDirectories(folder).resolve("client.key"), CLIENT.keyPem());
        assertError(parameters::createSSLContext, "devCertificates.directory", "client.key", "would be overwritten");
        TestFiles.writeTrust(folder.resolve("ca.crt"), CA);
        assertError(parameters::createSSLContext, "devCertificates.directory", "not a current development CA");
        assertThat(folder.resolve("client.key")).hasContent(CLIENT.keyPem());
    }

    @Test
    void aDamagedFolderIsNamed() throws IOException {
        parameters.createSSLContext();
        Files.writeString(folder.resolve("client.crt"), "nonsense");
        assertError(parameters::createSSLContext, "devCertificates.directory", "Delete the folder");
    }

    @Test
    void togetherWithKeyManagersTheyAreAnError() {
        parameters.setKeyManagers(server().getKeyManagers());
        assertError(parameters::createSSLContext, "devCertificates", "keyManagers both give an identity");
        assertThat(folder).doesNotExist();
    }

    private Map<String, String> contents() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.collect(Collectors.toMap(
                    file -> file.getFileName().toString(), file -> Unchecked.get(() -> Files.readString(file))));
        }
    }
}
