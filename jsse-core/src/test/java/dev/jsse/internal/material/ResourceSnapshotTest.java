package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.ISSUING;
import static dev.jsse.internal.material.Samples.OTHER;
import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.pem;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

class ResourceSnapshotTest extends Loading {

    private final ResourceSnapshot inputs = new ResourceSnapshot();

    @Test
    void onlyContentCountsAsAChange() throws IOException {
        Path file = file("ca.pem", pem(ROOT));
        load(file, inputs);
        FileTime modified = Files.getLastModifiedTime(file);
        assertThat(inputs.hasFiles()).isTrue();

        Files.setLastModifiedTime(file("ca.pem", pem(ROOT)), FileTime.fromMillis(0));
        assertThat(inputs.changed()).isFalse();
        Files.setLastModifiedTime(file("ca.pem", pem(OTHER)), modified);
        assertThat(inputs.changed()).isTrue();
        Files.delete(file);
        assertThat(inputs.changed()).isTrue();
        file("ca.pem", pem(ROOT));
        assertThat(inputs.changed()).isFalse();
    }

    @Test
    void aDirectoryChangesWithItsFiles() throws IOException {
        file("a.pem", pem(ROOT));
        load(directory, inputs);

        Path added = file("b.pem", pem(OTHER));
        assertThat(inputs.changed()).isTrue();
        Files.delete(added);
        assertThat(inputs.changed()).isFalse();
        Files.delete(directory.resolve("a.pem"));
        assertThat(inputs.changed()).isTrue();
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aKubernetesVolumeIsReadOnceAndFollowedAcrossASwap() throws IOException {
        file("..first/ca.crt", pem(ROOT));
        file("..first/more/ca.crt", pem(ISSUING));
        file("..second/ca.crt", pem(OTHER));
        file("..second/more/ca.crt", pem(ISSUING));
        Files.createSymbolicLink(directory.resolve("..data"), Path.of("..first"));
        Path link = Files.createSymbolicLink(directory.resolve("ca.crt"), Path.of("..data/ca.crt"));
        Files.createSymbolicLink(directory.resolve("more"), Path.of("..data/more"));
        Files.createSymbolicLink(directory.resolve("0a1b2c3d.0"), Path.of("ca.crt"));
        ResourceSnapshot ofLink = new ResourceSnapshot();

        assertThat(load(directory, inputs)).containsExactly("root", "issuing");
        assertThat(inputs.locate(resource(directory, getClass().getClassLoader()))
                        .read(warnings::add))
                .hasSize(2);
        assertThat(load(link, ofLink)).containsExactly("root");
        assertThat(warnings).isEmpty();

        Path next = Files.createSymbolicLink(directory.resolve("..data_tmp"), Path.of("..second"));
        Files.move(next, directory.resolve("..data"), StandardCopyOption.ATOMIC_MOVE);
        assertThat(inputs.changed()).isTrue();
        assertThat(ofLink.changed()).isTrue();
        assertThat(load(directory, inputs.next())).containsExactly("other", "issuing");
        assertThat(load(link, ofLink.next())).containsExactly("other");
    }

    @Test
    void aClassPathFileIsWatchedAndKeepsItsLocation() throws IOException {
        Path first = file("first/ca.pem", pem(ROOT));
        file("second/ca.pem", pem(OTHER));
        URL[] places = {
            directory.resolve("first").toUri().toURL(),
            directory.resolve("second").toUri().toURL()
        };

        try (URLClassLoader loader = new URLClassLoader(places, null)) {
            assertThat(anchors("ca.pem", loader, inputs)).containsExactly("root");
            Files.delete(first);

            assertThat(inputs.changed()).isTrue();
            assertRefused(() -> anchors("ca.pem", loader, inputs.next().next())).contains(first + "' was not found");
            assertThat(anchors("ca.pem", loader, new ResourceSnapshot())).containsExactly("other");
        }
    }

    @Test
    void theFingerprintFollowsWhatWasReadEvenIfItDidNotLoad() throws IOException {
        Path file = file("ca.pem", pem(ROOT));
        load(file, inputs);
        List<String> fingerprints = new ArrayList<>(List.of(inputs.fingerprint()));

        for (String content : Arrays.asList("broken", "broken again", null, "broken")) {
            if (content == null) {
                Files.delete(file);
            } else {
                file("ca.pem", content);
            }
            ResourceSnapshot next = inputs.next();
            assertRefused(() -> load(file, next));
            assertThat(next.changed()).isFalse();
            fingerprints.add(next.fingerprint());
        }
        assertThat(fingerprints.subList(0, 4)).doesNotHaveDuplicates();
        assertThat(fingerprints.get(4)).isEqualTo(fingerprints.get(1));
    }

    @Test
    void inlineTextIsNotWatched() {
        load(pem(ROOT), inputs);

        assertThat(inputs.hasFiles()).isFalse();
    }

    private List<String> load(Object resource, ResourceSnapshot with) {
        return anchors(resource, getClass().getClassLoader(), with);
    }
}
