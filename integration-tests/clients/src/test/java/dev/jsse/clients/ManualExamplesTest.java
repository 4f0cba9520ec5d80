package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The examples of the pages on clients compile against the libraries. */
class ManualExamplesTest {

    private static final String IMPORTS = """
            dev.jsse.spring.boot.ftp.* dev.jsse.spring.boot.http.* dev.jsse.spring.boot.mail.*
            java.io.* java.net.URL java.time.Duration java.util.Properties jakarta.mail.*
            io.netty.handler.ssl.SslContext org.apache.commons.net.ftp.FTPSClient
            org.apache.hc.client5.http.impl.classic.* org.apache.hc.client5.http.impl.io.*
            org.apache.hc.client5.http.ssl.* org.apache.mina.filter.ssl.* org.apache.mina.transport.socket.nio.*
            org.asynchttpclient.* org.cometd.client.* org.cometd.client.http.jetty.*
            org.eclipse.jetty.util.ssl.SslContextFactory
            org.kitteh.irc.client.library.Client org.springframework.beans.factory.annotation.Qualifier
            org.springframework.context.annotation.Bean org.springframework.web.client.RestClient
            """.replaceAll("\\S+", "import $0;");

    @ParameterizedTest
    @ValueSource(strings = {"http-clients.md", "other-clients.md"})
    void theManualsExamplesCompile(String page, @TempDir Path folder) throws IOException {
        List<String> examples = Pattern.compile("(?s)```java\n(.*?)```")
                .matcher(Files.readString(Path.of("../../docs", page)))
                .results()
                .map(block -> block.group(1))
                .toList();
        assertThat(examples).isNotEmpty();
        Path source = Files.writeString(
                folder.resolve("Examples.java"), IMPORTS + "class Examples {\n" + String.join("", examples) + "}");
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        StringWriter errors = new StringWriter();
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, null)) {
            assertThat(compiler.getTask(
                                    errors, files, null, List.of("-proc:none"), null, files.getJavaFileObjects(source))
                            .call())
                    .as(errors::toString)
                    .isTrue();
        }
    }
}
