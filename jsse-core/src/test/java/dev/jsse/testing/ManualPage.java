package dev.jsse.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A page of the manual, for a test under {@code integration-tests} that runs its examples. */
public record ManualPage(String text) {

    public static ManualPage named(String file) {
        return new ManualPage(Unchecked.get(() -> Files.readString(Path.of("../../docs", file))));
    }

    /** The first code block that has these words. */
    public String block(String words) {
        return block("\\w+", words);
    }

    private String block(String language, String words) {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(text)
                .results()
                .map(block -> block.group(1))
                .filter(block -> block.contains(words))
                .findFirst()
                .orElseThrow();
    }

    /** Saves the YAML block with these words, its paths moved to a folder. Returns the property that loads it. */
    public String configuration(String words, Path folder) {
        String yaml = block("yaml", words)
                .replaceAll("/etc/tls|/var/run|target(?=/)", Matcher.quoteReplacement(folder.toString()));
        Path file = Unchecked.get(() -> Files.createTempFile(folder, "application", ".yml"));
        return "spring.config.location=" + TestFiles.write(file, yaml);
    }

    /** Asserts that a test's source holds the code block that has these words. */
    public ManualPage assertRecipeIsIn(Path source, String words) {
        assertThat(Unchecked.get(() -> Files.readString(source))).containsIgnoringWhitespaces(block(words));
        return this;
    }
}
