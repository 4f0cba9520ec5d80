package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of the page on data stores compile against the libraries. */
@Tag("slow")
class ManualExamplesTest {

    private static final String IMPORTS = """
            dev.jsse.spring.boot.* dev.jsse.spring.boot.data.* javax.sql.* io.r2dbc.spi.*
            org.springframework.boot.jdbc.* org.springframework.boot.r2dbc.* org.springframework.context.annotation.*
            org.springframework.data.redis.connection.* org.springframework.data.redis.connection.lettuce.*
            org.springframework.data.redis.connection.lettuce.LettuceClientConfiguration.*
            """.replaceAll("\\S+", "import $0;");

    @Test
    void theManualsExamplesCompile(@TempDir Path folder) throws IOException {
        String examples = Pattern.compile("(?s)```java\n(.*?)```")
                .matcher(Files.readString(Path.of("../../docs/data-stores.md")))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining());
        assertThat(examples).isNotEmpty();
        Path source = Files.writeString(folder.resolve("Examples.java"), IMPORTS + "class Examples {" + examples + "}");
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, errors, "-proc:none", source.toString()))
                .as(errors::toString)
                .isZero();
    }
}
