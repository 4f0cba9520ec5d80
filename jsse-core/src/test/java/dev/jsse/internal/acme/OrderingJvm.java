package dev.jsse.internal.acme;

import dev.jsse.AcmeParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.testing.ForkedJvm;
import java.io.File;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes one attempt at an order in a JVM of its own, and prints its error. It has no dnsjava, which is optional. */
final class OrderingJvm {

    private OrderingJvm() {}

    static Process start(AcmeParameters acme, String... options) throws IOException {
        List<String> command = new ArrayList<>(List.of(options));
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.contains("dnsjava"))
                .collect(Collectors.joining(File.pathSeparator));
        command.addAll(List.of("-cp", classPath));
        return ForkedJvm.builder(
                        command,
                        OrderingJvm.class,
                        acme.getDomains().get(0),
                        acme.getDirectory(),
                        acme.getTrust(),
                        acme.getStorage())
                .start();
    }

    public static void main(String[] arguments) throws InterruptedException {
        AcmeParameters acme = new AcmeParameters();
        acme.setDomains(List.of(arguments[0]));
        acme.setDirectory(arguments[1]);
        acme.setTrust(arguments[2]);
        acme.setStorage(arguments[3]);
        SSLContextParameters parameters = new SSLContextParameters();
        parameters.setAcme(acme);
        RenewalTask task = new RenewalTask(
                SettingsReader.context(parameters, Setting.JAVA).acme(),
                AcmeTimeouts.DEFAULT,
                Instant.EPOCH,
                new StopSignal(),
                () -> {});
        task.runOnce();
        System.out.println("error: " + task.status().error());
    }
}
