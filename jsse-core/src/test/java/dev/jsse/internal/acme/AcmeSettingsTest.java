package dev.jsse.internal.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.AcmeDnsParameters;
import dev.jsse.AcmeDnsProvider;
import dev.jsse.CipherSuitesParameters;
import dev.jsse.DevCertificatesParameters;
import dev.jsse.ExternalAccountParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.TestFiles;
import java.io.File;
import java.net.InetSocketAddress;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.Provider;
import java.security.Security;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.xml.XmlBeanDefinitionReader;
import org.springframework.core.io.ByteArrayResource;

/** What stops start-up. Nothing here is opened, so no CA is contacted. */
class AcmeSettingsTest extends WithMockCa {

    @Test
    void eachMistakeIsNamedWithItsFix() {
        refused(() -> acme.setDomains(List.of()), "acme.domains", "No name");
        refused(() -> acme.setDomains(List.of("*.shop.test")), "wildcard", "dns-01", "acme.challenge");
        for (String name : List.of(
                "https://shop.test",
                "shop.test:443",
                "shop.test.",
                "127.0.0.256",
                "127.1",
                "::1%lo",
                "a*.shop.test",
                "../x")) {
            refused(() -> acme.setDomains(List.of(name)), "not a DNS name");
        }
        refused(() -> acme.setDomains(List.of("stra\u00dfe.test")), "xn--");
        refused(() -> acme.setDirectory(null), "acme.directory", "no default");
        refused(() -> acme.setDirectory("http://127.0.0.1/dir"), "https");
        refused(() -> acme.setDirectory("https://me:hunter2@127.0.0.1/dir"), "externalAccount");
        refused(() -> acme.setEmail("a@b, c@d"), "acme.email");
        refused(() -> acme.setStorage(" "), "acme.storage", "empty");
        Path file = TestFiles.write(folder.resolve("file"), "");
        refused(() -> acme.setStorage(file.resolve("below").toString()), "acme.storage", "not a folder");
        refused(() -> acme.setTrust(folder.resolve("missing.pem").toString()), "acme.trust");
        refused(() -> acme.setChallenge("dns"), "[tls-alpn-01, http-01, dns-01]");
        refused(() -> acme.setKeyType("rsa-1024"), "acme.keyType", "rsa-2048");
        refused(() -> acme.setDns(new AcmeDnsParameters()), "acme.dns", "dns-01");
        acme.setDomains(List.of("a".repeat(60) + ".shop.test"));
        refused(() -> acme.setCommonName(true), "acme.commonName", "64");
        refused(() -> acme.setHttpPort(8080), "acme.httpPort", "http-01");
        acme.setChallenge("http-01");
        refused(() -> acme.setHttpPort(0), "1 to 65535");
        refused(() -> acme.setExternalAccount(account(null, "hunter2")), "externalAccount.keyId");
        refused(() -> acme.setExternalAccount(account("id", "hunter2!")), "externalAccount.macKey", "base64url");
        refused(() -> acme.setDirectory("letsencrypt-staging"), "acme.acceptTerms");
        assertThat(ca.requests("")).isEmpty();
    }

    @Test
    void eachMistakeInTheDnsSettingsIsNamed() {
        refused(() -> acme.setChallenge("dns-01"), "acme.dns.server", "acme.dns.provider");
        refused(() -> useDns(dns -> dns.setProvider(new NoRecords())), "Both a server and a provider");
        refused(() -> useDns(dns -> dns.setServer("dns://127.0.0.1")), "acme.dns.server", "host and port");
        refused(() -> useDns(dns -> dns.setResolvers(List.of("127.0.0.1:65536"))), "acme.dns.resolvers");
        refused(() -> useDns(dns -> dns.setTsigKey(null)), "acme.dns.tsigKey");
        refused(() -> useDns(dns -> dns.setTsigKey("hunter2=")), "acme.dns.tsigKey");
        refused(() -> useDns(dns -> dns.setTsigSecret("")), "acme.dns.tsigSecret");
        refused(() -> useDns(dns -> dns.setTsigSecret("hunter2!")), "acme.dns.tsigSecret", "Base64");
        refused(() -> useDns(dns -> dns.setTsigAlgorithm("hmac-md5")), "acme.dns.tsigAlgorithm", "hmac-sha256");
        refused(() -> useDns(dns -> acme.setDomains(List.of("::1"))), "IP address", "http-01");
        refused(() -> useDns(dns -> acme.setDomains(List.of("*.*.shop.test"))), "not a DNS name");

        useDns(dns -> dns.setResolvers(List.of("::1", "[::1]:5353", "localhost")));
        assertThat(settings().dns().resolvers())
                .containsExactly(
                        InetSocketAddress.createUnresolved("::1", 53),
                        InetSocketAddress.createUnresolved("::1", 5353),
                        InetSocketAddress.createUnresolved("localhost", 53));
        assertThat(settings().dns().toString()).doesNotContain("hunter2");
    }

    @Test
    void xmlSaysTheSameAsJavaOfDnsAndKeys() {
        useDns(dns -> dns.setResolvers(List.of("127.0.0.1:5353")));
        acme.getDns().setTsigAlgorithm("hmac-sha512");
        acme.setDomains(List.of("*.shop.test"));
        acme.setTrust(null);
        acme.setKeyType("rsa-3072");
        acme.setCommonName(true);
        acme.setPreferredChain("Root X");
        String xml = """
                <beans xmlns="http://www.springframework.org/schema/beans">
                  <sslContextParameters id="tls" xmlns="urn:jsse:spring">
                    <acme directory="%s" storage="%s" challenge="dns-01" keyType="rsa-3072" commonName="true"
                          preferredChain="Root X">
                      <domains><domain>*.shop.test</domain></domains>
                      <dns %s><resolvers><resolver>127.0.0.1:5353</resolver></resolvers></dns>
                    </acme>
                  </sslContextParameters>
                </beans>
                """;
        String tsig = "server='127.0.0.1:53' tsigKey='acme' tsigSecret='hunter2' tsigAlgorithm='hmac-sha512'";
        assertThat(fromXml(xml.formatted(acme.getDirectory(), acme.getStorage(), tsig)))
                .isEqualTo(settings());
        assertThat(fromXml(xml.formatted(acme.getDirectory(), acme.getStorage(), "provider='cloud'"))
                        .dns()
                        .provider())
                .isInstanceOf(NoRecords.class);
    }

    @Test
    void settingsThatWouldHideTheCertificateAreRefused() {
        refused(() -> parameters.getReload().setEnabled(false), "reload.enabled");
        CipherSuitesParameters rsa = new CipherSuitesParameters();
        rsa.setCipherSuite(List.of("TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256"));
        refused(() -> parameters.setCipherSuites(rsa), "EC key");
        acme.setKeyType("rsa-2048");
        assertThat(load().acme().missing()).containsExactly(SHOP);
        parameters.setCipherSuites(null);
        DevCertificatesParameters dev = new DevCertificatesParameters();
        dev.setEnabled(true);
        dev.setDirectory(folder.toString());
        refused(() -> parameters.setDevCertificates(dev), "both give an identity");
        parameters.setDevCertificates(null);
        parameters.setKeyManagers(TestFiles.parameters(MockCa.ROOT, MockCa.ROOT).getKeyManagers());
        refused(() -> parameters.setCertAlias("one"), "certAlias", "never be used");
    }

    @Test
    void xmlSaysTheSameAsJava() {
        acme.setDomains(List.of(SHOP, "www.shop.test"));
        acme.setTrust(
                TestFiles.writeTrust(folder.resolve("ca.pem"), MockCa.ROOT).toString());
        acme.setAcceptTerms(true);
        acme.setEmail("ops@shop.test");
        acme.setChallenge("http-01");
        acme.setHttpPort(8080);
        acme.setProfile("shortlived");
        acme.setExternalAccount(account("customer-7", "hunter2"));
        AcmeSettings read = fromXml("""
                <beans xmlns="http://www.springframework.org/schema/beans">
                  <sslContextParameters id="tls" xmlns="urn:jsse:spring">
                    <acme directory="%s" storage="%s" trust="%s" acceptTerms="true" email="ops@shop.test"
                          challenge="http-01" httpPort="8080" profile="shortlived">
                      <domains><domain>shop.test</domain><domain>www.shop.test</domain></domains>
                      <externalAccount keyId="customer-7" macKey="hunter2"/>
                    </acme>
                  </sslContextParameters>
                </beans>
                """.formatted(acme.getDirectory(), acme.getStorage(), acme.getTrust()));

        assertThat(read).isEqualTo(settings());
        assertThat(ca.requests("")).isEmpty();
    }

    /** Users keep these folders. The digests are those of sha256sum. */
    @Test
    void theStoredNamesStay() {
        acme.setDirectory("https://ca.test/acme");
        acme.setDomains(List.of("www.shop.test", "B\u00fccher.test"));
        acme.setProfile("shortlived");
        acme.setExternalAccount(account("customer-7", "hunter2"));
        Path root = folder.resolve("storage/v1/ca.test-b9a7fef4dde1bf78");
        assertThat(settings().identityFile())
                .isEqualTo(root.resolve("certificates/www.shop.test-f69a813cfa32fcec/identity.pem"));
        assertThat(settings().accountFile()).isEqualTo(root.resolve("accounts/external-acade5fe58d0b5a8.pem"));
        assertThat(settings() + " " + settings().externalAccount()).doesNotContain("hunter2");
    }

    @Test
    void theClientAvoidsTheMethodThatAcme4j5Dropped() throws Exception {
        try (var in = CaClient.class.getResourceAsStream("CaClient.class")) {
            assertThat(new String(in.readAllBytes(), StandardCharsets.ISO_8859_1))
                    .contains("getLocation")
                    .doesNotContain("getAccountLocation");
        }
    }

    @Test
    void aProviderWithNoAlpnSuggestsHttp() {
        Provider broken = new Provider("NoAlpn", "1", "Has no engine") {
            {
                put("SSLContext.TLS", NoEngines.class.getName());
            }
        };
        parameters.setProvider("SunJSSE");
        acme.setTrust(null);
        Security.insertProviderAt(broken, 1);
        try {
            assertThatThrownBy(this::load).hasMessageContainingAll("acme.challenge", "NoAlpn", "http-01");
            acme.setChallenge("http-01");
            assertThat(load().hasIdentity()).isTrue();
        } finally {
            Security.removeProvider("NoAlpn");
        }
    }

    @ParameterizedTest
    @Tag("slow")
    @CsvSource({"acme4j, org.shredzone.acme4j:acme4j-client", "dnsjava, dnsjava:dnsjava"})
    void withoutALibraryStartUpNamesIt(String jar, String artifact) throws Exception {
        URL[] jars = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.contains(jar))
                .map(entry -> dev.jsse.testing.Unchecked.get(
                        () -> Path.of(entry).toUri().toURL()))
                .toArray(URL[]::new);
        try (URLClassLoader without = new URLClassLoader(jars, ClassLoader.getPlatformClassLoader())) {
            Runnable open = (Runnable) without.loadClass(Opener.class.getName())
                    .getConstructor(String.class)
                    .newInstance(ca.directory());
            assertThatThrownBy(open::run).hasMessageContaining("Add " + artifact);
        }
    }

    private void refused(Runnable mistake, String... words) {
        mistake.run();
        assertThatThrownBy(parameters::createSSLContext)
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContainingAll(words)
                .hasMessageNotContaining("hunter2");
        describe();
        acme.setEmail(null);
        acme.setHttpPort((String) null);
        acme.setChallenge((String) null);
        acme.setExternalAccount(null);
        acme.setKeyType((String) null);
        acme.setCommonName(false);
        acme.setDns(null);
    }

    private void useDns(Consumer<AcmeDnsParameters> change) {
        AcmeDnsParameters dns = new AcmeDnsParameters();
        dns.setServer("127.0.0.1:53");
        dns.setTsigKey("acme");
        dns.setTsigSecret("hunter2");
        acme.setChallenge("dns-01");
        acme.setDns(dns);
        change.accept(dns);
    }

    private static AcmeSettings fromXml(String xml) {
        DefaultListableBeanFactory beans = new DefaultListableBeanFactory();
        beans.registerSingleton("cloud", new NoRecords());
        XmlBeanDefinitionReader reader = new XmlBeanDefinitionReader(beans);
        reader.setValidating(false);
        reader.loadBeanDefinitions(new ByteArrayResource(xml.getBytes(StandardCharsets.UTF_8)));
        return SettingsReader.context(beans.getBean(SSLContextParameters.class), Setting.JAVA)
                .acme();
    }

    private static ExternalAccountParameters account(String keyId, String macKey) {
        ExternalAccountParameters account = new ExternalAccountParameters();
        account.setKeyId(keyId);
        account.setMacKey(macKey);
        return account;
    }

    private static final class NoRecords implements AcmeDnsProvider {

        @Override
        public void addTxtRecord(String name, String value) {}

        @Override
        public void removeTxtRecord(String name, String value) {}
    }

    /** Runs in a class loader of its own. */
    public record Opener(String directory) implements Runnable {

        @Override
        public void run() {
            SSLContextParameters parameters = new SSLContextParameters();
            parameters.setAcme(new dev.jsse.AcmeParameters());
            parameters.getAcme().setDomains(List.of("shop.test"));
            parameters.getAcme().setDirectory(directory);
            parameters.getAcme().setChallenge("dns-01");
            parameters.getAcme().setDns(new AcmeDnsParameters());
            parameters.getAcme().getDns().setServer("127.0.0.1");
            parameters.createSSLContext();
        }
    }

    /** A context that makes only sockets. */
    public static final class NoEngines extends javax.net.ssl.SSLContextSpi {

        @Override
        protected void engineInit(
                javax.net.ssl.KeyManager[] keys,
                javax.net.ssl.TrustManager[] trust,
                java.security.SecureRandom random) {}

        @Override
        protected javax.net.ssl.SSLEngine engineCreateSSLEngine() {
            throw new UnsupportedOperationException();
        }

        @Override
        protected javax.net.ssl.SSLEngine engineCreateSSLEngine(String host, int port) {
            throw new UnsupportedOperationException();
        }

        @Override
        protected javax.net.ssl.SSLSocketFactory engineGetSocketFactory() {
            return null;
        }

        @Override
        protected javax.net.ssl.SSLServerSocketFactory engineGetServerSocketFactory() {
            return null;
        }

        @Override
        protected javax.net.ssl.SSLSessionContext engineGetServerSessionContext() {
            return null;
        }

        @Override
        protected javax.net.ssl.SSLSessionContext engineGetClientSessionContext() {
            return null;
        }
    }
}
