package dev.jsse;

import dev.jsse.internal.Setting;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.settings.SettingsReader;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/**
 * Describes TLS once, for clients and servers alike. The contexts that it makes apply the description to each of their
 * sockets and engines. It has three parts:
 *
 * <ul>
 *   <li>The {@linkplain #setKeyManagers identity} is a private key with its certificate chain, which proves who we are.
 *       A server needs one. A client needs one only for mutual TLS.
 *   <li>The {@linkplain #setTrustManagers trust} is the CAs whose certificates we accept from a peer. A trust store
 *       replaces the JVM's CAs.
 *   <li>The protocols and cipher suites limit what may be negotiated. The defaults allow TLS 1.3 and 1.2.
 * </ul>
 *
 * <p>This client presents a certificate, and accepts only servers of a private CA:
 *
 * <pre>{@code
 * KeyStoreParameters identity = new KeyStoreParameters();
 * identity.setResource("/etc/tls/client.pem");
 * KeyManagersParameters keys = new KeyManagersParameters();
 * keys.setKeyStore(identity);
 *
 * KeyStoreParameters ca = new KeyStoreParameters();
 * ca.setResource("/etc/tls/ca.pem");
 * TrustManagersParameters trust = new TrustManagersParameters();
 * trust.setKeyStore(ca);
 *
 * SSLContextParameters parameters = new SSLContextParameters();
 * parameters.setKeyManagers(keys);
 * parameters.setTrustManagers(trust);
 * HttpClient client = HttpClient.newBuilder().sslContext(parameters.createClientSSLContext()).build();
 * }</pre>
 *
 * <h2>Risks</h2>
 *
 * <p>A server admits any client until it {@linkplain
 * SSLContextServerParameters#setClientAuthentication(ClientAuthentication) requires a certificate}. It then admits
 * every client of a trusted CA, so trust a private CA, or list the {@linkplain
 * SSLContextServerParameters#setAllowedPeers allowed peers}.
 *
 * <p>A client checks the server's host name. With that check off, any holder of a certificate from a trusted CA can
 * pose as the server. Give each client engine its host, as in {@link SSLContext#createSSLEngine(String, int)}: one with
 * no host refuses every server, unless a server name, an allowed peer or a pin identifies it.
 *
 * <p>The {@code create} methods read the files once, so their contexts never see a renewed certificate or a new CRL. A
 * program that runs for long should call {@link #open()}.
 *
 * <h2>Threads</h2>
 *
 * <p>These beans are mutable and not synchronized. Once they are set up, several threads may make contexts from them,
 * because doing so changes nothing in them. Making a context reads and checks all keys and certificates, and may block
 * on files and URLs, so make one and share it. A later change to the beans does not affect it.
 */
public class SSLContextParameters extends BaseSSLContextParameters {

    private final List<String> hosts = new ArrayList<>();
    private @Nullable String provider;
    private @Nullable String secureSocketProtocol;
    private @Nullable String certAlias;
    private @Nullable String preset;
    private @Nullable KeyManagersParameters keyManagers;
    private @Nullable TrustManagersParameters trustManagers;
    private @Nullable SecureRandomParameters secureRandom;
    private @Nullable SSLContextClientParameters clientParameters;
    private @Nullable SSLContextServerParameters serverParameters;
    private @Nullable ReloadParameters reload;
    private @Nullable DevCertificatesParameters devCertificates;
    private @Nullable AcmeParameters acme;
    private @Nullable SpiffeParameters spiffe;
    private @Nullable String sourceTimeout;

    /** The live list: adding to it changes these parameters. */
    public List<String> getHosts() {
        return hosts;
    }

    /**
     * The destinations for which {@link AllClients} chooses this context. An entry is a name, {@code *.} and a suffix
     * of any depth, an address, a CIDR block or {@code *}, each with an optional {@code :port}. It does not restrict a
     * client that is given the context directly.
     */
    public void setHosts(List<String> hosts) {
        replace(this.hosts, hosts);
    }

    public @Nullable String getProvider() {
        return provider;
    }

    /**
     * The JCA provider of the {@link SSLContext}; by default the JVM's preferred provider. {@code Conscrypt} and
     * {@code BCJSSE} need only their jar.
     */
    public void setProvider(@Nullable String provider) {
        this.provider = provider;
    }

    public @Nullable String getSecureSocketProtocol() {
        return secureSocketProtocol;
    }

    /** The {@link SSLContext} algorithm, {@code TLS} by default. It does not choose the enabled protocols. */
    public void setSecureSocketProtocol(@Nullable String secureSocketProtocol) {
        this.secureSocketProtocol = secureSocketProtocol;
    }

    public @Nullable String getCertAlias() {
        return certAlias;
    }

    /** The one key to present, as client and as server. */
    public void setCertAlias(@Nullable String certAlias) {
        this.certAlias = certAlias;
    }

    public @Nullable String getPreset() {
        return preset;
    }

    /**
     * {@code intermediate}, {@code modern} or {@code post-quantum}, in place of the default protocols, suites and
     * groups. A list overrides it, and a filter narrows it.
     */
    public void setPreset(@Nullable String preset) {
        this.preset = preset;
    }

    public @Nullable KeyManagersParameters getKeyManagers() {
        return keyManagers;
    }

    /** The identity. A server needs one. */
    public void setKeyManagers(@Nullable KeyManagersParameters keyManagers) {
        this.keyManagers = keyManagers;
    }

    public @Nullable TrustManagersParameters getTrustManagers() {
        return trustManagers;
    }

    /** The trusted CAs; by default the JVM's CAs. */
    public void setTrustManagers(@Nullable TrustManagersParameters trustManagers) {
        this.trustManagers = trustManagers;
    }

    public @Nullable SecureRandomParameters getSecureRandom() {
        return secureRandom;
    }

    /** The source of randomness; by default the provider's. */
    public void setSecureRandom(@Nullable SecureRandomParameters secureRandom) {
        this.secureRandom = secureRandom;
    }

    public @Nullable SSLContextClientParameters getClientParameters() {
        return clientParameters;
    }

    /** Settings for the client side alone. */
    public void setClientParameters(@Nullable SSLContextClientParameters clientParameters) {
        this.clientParameters = clientParameters;
    }

    public @Nullable SSLContextServerParameters getServerParameters() {
        return serverParameters;
    }

    /** Settings for the server side alone. */
    public void setServerParameters(@Nullable SSLContextServerParameters serverParameters) {
        this.serverParameters = serverParameters;
    }

    public @Nullable ReloadParameters getReload() {
        return reload;
    }

    /** How {@link #open()} reloads changed files. */
    public void setReload(@Nullable ReloadParameters reload) {
        this.reload = reload;
    }

    public @Nullable DevCertificatesParameters getDevCertificates() {
        return devCertificates;
    }

    /** Certificates made on first use, for development. */
    public void setDevCertificates(@Nullable DevCertificatesParameters devCertificates) {
        this.devCertificates = devCertificates;
    }

    public @Nullable SpiffeParameters getSpiffe() {
        return spiffe;
    }

    /** The identity and the trust of the SPIFFE Workload API. */
    public void setSpiffe(@Nullable SpiffeParameters spiffe) {
        this.spiffe = spiffe;
    }

    public @Nullable String getSourceTimeout() {
        return sourceTimeout;
    }

    /** How long loading waits for the first certificates from a {@link CertificateSource}; 30 seconds by default. */
    public void setSourceTimeout(@Nullable String sourceTimeout) {
        this.sourceTimeout = sourceTimeout;
    }

    public @Nullable AcmeParameters getAcme() {
        return acme;
    }

    /** A certificate that {@link #open()} orders and renews, as the identity or beside the key managers'. */
    public void setAcme(@Nullable AcmeParameters acme) {
        this.acme = acme;
    }

    /**
     * A context for both sides. Client sockets get the client side and server sockets the server side. An engine's side
     * is not known yet, so it begins with the shared settings and client authentication. {@code setUseClientMode} gives
     * any of them the side of its new mode.
     *
     * @throws TlsConfigurationException if a setting is invalid, or a key, certificate or CRL can't be loaded
     */
    public SSLContext createSSLContext() {
        return load().sslContext();
    }

    /**
     * An engine of {@link #createSSLContext()}. For more than one connection, keep the context.
     *
     * @throws TlsConfigurationException if a setting is invalid, or a key, certificate or CRL can't be loaded
     */
    public SSLEngine createSSLEngine() {
        return createSSLContext().createSSLEngine();
    }

    /**
     * A context whose engines and default parameters have the whole server side. It needs an identity.
     *
     * @throws TlsConfigurationException if there is no identity, or as for {@link #createSSLContext()}
     */
    public SSLContext createServerSSLContext() {
        return load().server().sslContext();
    }

    /**
     * A context whose engines and default parameters have the whole client side.
     *
     * @throws TlsConfigurationException if a setting is invalid, or a key, certificate or CRL can't be loaded
     */
    public SSLContext createClientSSLContext() {
        return load().client().sslContext();
    }

    /**
     * Loads a context that reloads changed files until it is closed. With {@code reload.enabled} false, it changes only
     * on {@link TlsContext#reload()}. It is the only method that orders certificates by ACME, so start the server next.
     *
     * @return a context that the caller must close
     * @throws TlsConfigurationException if a setting is invalid, or a key, certificate or CRL can't be loaded
     */
    public TlsContext open() {
        return DefaultTlsContext.load(SettingsReader.context(this, Setting.JAVA))
                .open();
    }

    /** The context behind each {@code create} method. A container can override it to make those contexts rotate. */
    protected TlsContext load() {
        return DefaultTlsContext.load(SettingsReader.context(this, Setting.JAVA))
                .withoutPolling();
    }
}
