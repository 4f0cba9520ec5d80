package dev.jsse.testing;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Packs this JVM's class path as Spring Boot's build plugins do. It must include {@code spring-boot-loader}. */
final class ExecutableJar {

    private ExecutableJar() {}

    /** The first entry of the class path becomes the application's classes, and each other one a nested jar. */
    static Path write(Path file, Class<?> application) throws IOException {
        List<Path> classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .filter(Files::exists)
                .toList();
        Manifest manifest = new Manifest();
        Attributes attributes = manifest.getMainAttributes();
        attributes.putValue("Manifest-Version", "1.0");
        attributes.putValue("Main-Class", "org.springframework.boot.loader.launch.JarLauncher");
        attributes.putValue("Start-Class", application.getName());
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file), manifest)) {
            addTree(jar, "BOOT-INF/classes/", classPath.get(0));
            for (int i = 1; i < classPath.size(); i++) {
                Path entry = classPath.get(i);
                String name = "BOOT-INF/lib/" + i + "-" + entry.getFileName();
                if (Files.isDirectory(entry)) {
                    add(jar, name + ".jar", zip(entry));
                } else if (name.contains("spring-boot-loader")) {
                    try (FileSystem loader = FileSystems.newFileSystem(entry)) {
                        addTree(jar, "org/", loader.getPath("org"));
                        addTree(jar, "META-INF/services/", loader.getPath("META-INF/services"));
                    }
                } else {
                    add(jar, name, Files.readAllBytes(entry));
                }
            }
        }
        return file;
    }

    private static byte[] zip(Path folder) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            addTree(zip, "", folder);
        }
        return bytes.toByteArray();
    }

    private static void addTree(ZipOutputStream zip, String prefix, Path root) throws IOException {
        try (Stream<Path> tree = Files.walk(root)) {
            for (Path path : tree.toList()) {
                String name = prefix + root.relativize(path).toString().replace(File.separatorChar, '/');
                if (!Files.isDirectory(path)) {
                    add(zip, name, Files.readAllBytes(path));
                } else if (!name.isEmpty()) {
                    add(zip, name.endsWith("/") ? name : name + "/", new byte[0]);
                }
            }
        }
    }

    /** Boot's loader takes a nested jar only without compression. */
    private static void add(ZipOutputStream zip, String name, byte[] content) throws IOException {
        CRC32 checksum = new CRC32();
        checksum.update(content);
        ZipEntry entry = new ZipEntry(name);
        entry.setMethod(ZipEntry.STORED);
        entry.setSize(content.length);
        entry.setCrc(checksum.getValue());
        zip.putNextEntry(entry);
        zip.write(content);
    }
}
