package dev.jsse.xmltests;

import dev.jsse.SSLContextParameters;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.apache.felix.framework.Felix;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.blueprint.container.BlueprintContainer;
import org.osgi.service.blueprint.container.BlueprintEvent;
import org.osgi.service.blueprint.container.BlueprintListener;

/** A Felix that runs jsse-core as a bundle. The test shares only the Blueprint and logging APIs with it. */
final class Osgi implements AutoCloseable {

    /** Bundles are named by a class of theirs, which finds them on the test's class path. */
    static final List<String> ARIES = List.of(
            "org.apache.aries.proxy.impl.ProxyManagerActivator",
            "org.apache.aries.blueprint.container.BlueprintExtender");

    static final List<String> BOUNCY_CASTLE = List.of(
            "org.bouncycastle.util.Arrays",
            "org.bouncycastle.asn1.cms.ContentInfo",
            "org.bouncycastle.openssl.PEMParser");

    private static final int PATIENCE_SECONDS = 60;

    private final Felix felix;
    private final Bundle core;
    private int applications;

    Osgi(Path storage, List<String> libraries) throws Exception {
        felix = new Felix(Map.of(
                "org.osgi.framework.storage",
                storage.toString(),
                "org.osgi.framework.system.packages.extra",
                "org.slf4j;version=1.7.36," + "org.osgi.service.blueprint.container;"
                        + "org.osgi.service.blueprint.reflect;version=1.0.1",
                "felix.bootdelegation.implicit",
                "false",
                "felix.service.urlhandlers",
                "false"));
        felix.start();
        List<Bundle> bundles = new ArrayList<>();
        for (String library : libraries) {
            bundles.add(install(Class.forName(library, false, getClass().getClassLoader())));
        }
        core = install(SSLContextParameters.class);
        bundles.add(core);
        for (Bundle bundle : bundles) {
            bundle.start();
        }
    }

    Bundle core() {
        return core;
    }

    /** Starts a bundle that holds the folder's files and a Blueprint file, and throws what its container does. */
    Beans start(Path dir, String body) throws Exception {
        BundleContext framework = felix.getBundleContext();
        String name = "application" + ++applications;
        Bundle bundle = framework.installBundle(name, new ByteArrayInputStream(jar(name, dir, body)));
        CompletableFuture<BlueprintEvent> outcome = new CompletableFuture<>();
        ServiceRegistration<?> listener = framework.registerService(
                BlueprintListener.class,
                event -> {
                    if (event.getBundle().equals(bundle)
                            && (event.getType() == BlueprintEvent.CREATED
                                    || event.getType() == BlueprintEvent.FAILURE)) {
                        outcome.complete(event);
                    }
                },
                null);
        bundle.start();
        BlueprintEvent event = outcome.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        listener.unregister();
        if (event.getType() == BlueprintEvent.FAILURE) {
            throw new IllegalStateException("The container failed", event.getCause());
        }
        ServiceReference<BlueprintContainer> container = framework
                .getServiceReferences(BlueprintContainer.class, "(osgi.blueprint.container.symbolicname=" + name + ")")
                .iterator()
                .next();
        return framework.getService(container)::getComponentInstance;
    }

    @Override
    public void close() throws BundleException, InterruptedException {
        felix.stop();
        felix.waitForStop(TimeUnit.SECONDS.toMillis(PATIENCE_SECONDS));
    }

    private Bundle install(Class<?> member) throws Exception {
        Path jar = Path.of(
                member.getProtectionDomain().getCodeSource().getLocation().toURI());
        return felix.getBundleContext().installBundle("reference:file:" + jar);
    }

    private static byte[] jar(String name, Path dir, String body) throws IOException {
        Manifest manifest = new Manifest();
        Attributes headers = manifest.getMainAttributes();
        headers.putValue("Manifest-Version", "1.0");
        headers.putValue("Bundle-ManifestVersion", "2");
        headers.putValue("Bundle-SymbolicName", name);
        headers.putValue("Import-Package", "dev.jsse,javax.net.ssl");
        String factories = Factories.class.getName().replace('.', '/') + ".class";
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JarOutputStream jar = new JarOutputStream(bytes, manifest);
                InputStream code = Osgi.class.getResourceAsStream("/" + factories);
                Stream<Path> files = Files.list(dir)) {
            jar.putNextEntry(new JarEntry(factories));
            code.transferTo(jar);
            for (Path file : files.toList()) {
                jar.putNextEntry(new JarEntry(file.getFileName().toString()));
                Files.copy(file, jar);
            }
            jar.putNextEntry(new JarEntry("OSGI-INF/blueprint/tls.xml"));
            jar.write("""
                    <blueprint xmlns="http://www.osgi.org/xmlns/blueprint/v1.0.0" xmlns:jsse="urn:jsse:blueprint"
                               xmlns:ext="http://aries.apache.org/blueprint/xmlns/blueprint-ext/v1.0.0"
                               default-activation="lazy">
                    %s
                    </blueprint>
                    """.formatted(body).getBytes(StandardCharsets.UTF_8));
        }
        return bytes.toByteArray();
    }
}
