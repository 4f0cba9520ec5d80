package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReleasedPropertiesTest {

    @Test
    void noReleasedPropertyLeavesTheMetadata() throws IOException {
        List<String> names = JsonPath.read(
                new File("target/classes/META-INF/spring-configuration-metadata.json"), "$.properties[*].name");
        List<String> released = Files.readAllLines(Path.of("src/released/properties.txt"));

        assertThat(released)
                .isNotEmpty()
                .filteredOn(name -> !names.contains(name))
                .isEmpty();
    }
}
