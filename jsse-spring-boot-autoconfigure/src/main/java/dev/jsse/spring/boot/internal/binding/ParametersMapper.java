package dev.jsse.spring.boot.internal.binding;

import dev.jsse.BaseSSLContextParameters;
import dev.jsse.CipherSuitesParameters;
import dev.jsse.DevCertificatesParameters;
import dev.jsse.FilterParameters;
import dev.jsse.KeyManagersParameters;
import dev.jsse.KeyStoreParameters;
import dev.jsse.ReloadParameters;
import dev.jsse.RevocationParameters;
import dev.jsse.SSLContextClientParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.SSLContextServerParameters;
import dev.jsse.SecureRandomParameters;
import dev.jsse.SecureSocketProtocolsParameters;
import dev.jsse.TrustManagersParameters;
import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.Placeholders;
import dev.jsse.spring.boot.internal.properties.ClientProperties;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import dev.jsse.spring.boot.internal.properties.DevCertificatesProperties;
import dev.jsse.spring.boot.internal.properties.FilterProperties;
import dev.jsse.spring.boot.internal.properties.KeyManagersProperties;
import dev.jsse.spring.boot.internal.properties.KeyStoreProperties;
import dev.jsse.spring.boot.internal.properties.PolicyProperties;
import dev.jsse.spring.boot.internal.properties.ReloadProperties;
import dev.jsse.spring.boot.internal.properties.SecureRandomProperties;
import dev.jsse.spring.boot.internal.properties.ServerProperties;
import dev.jsse.spring.boot.internal.properties.TrustManagersProperties;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.env.Environment;

/** Copies bound properties into the core's parameter beans. */
public final class ParametersMapper {

    private final BeanFactory beans;
    private final EnvironmentResolver resolver;

    public ParametersMapper(BeanFactory beans, Environment environment) {
        this.beans = beans;
        this.resolver = new EnvironmentResolver(environment);
    }

    /** The name of a bean, which Camel's files write with {@code #} or {@code #bean:} before it. */
    public String beanName(String reference, Setting setting) {
        return Placeholders.resolve(reference, resolver, setting, false).strip().replaceFirst("^#(bean:)?", "");
    }

    /** Fills the parameters, and returns them. */
    public <P extends SSLContextParameters> P fill(P to, ContextProperties from, Setting setting) {
        to.setContext(resolver);
        to.setProvider(from.provider());
        to.setSecureSocketProtocol(from.secureSocketProtocol());
        to.setCertAlias(from.certAlias());
        policy(to, from, setting);
        ifSet(from.keyManagers(), keys -> to.setKeyManagers(keys(keys)));
        ifSet(from.trustManagers(), trust -> to.setTrustManagers(trust(trust, setting.child("trustManagers"))));
        ifSet(from.secureRandom(), random -> to.setSecureRandom(random(random)));
        ifSet(
                from.clientParameters(),
                client -> to.setClientParameters(client(client, setting.child("clientParameters"))));
        ifSet(
                from.serverParameters(),
                server -> to.setServerParameters(server(server, setting.child("serverParameters"))));
        ifSet(from.reload(), reload -> to.setReload(reload(reload)));
        ifSet(from.devCertificates(), dev -> to.setDevCertificates(dev(dev)));
        return to;
    }

    private static void policy(BaseSSLContextParameters to, PolicyProperties from, Setting setting) {
        ifSet(from.cipherSuites(), names -> {
            CipherSuitesParameters suites = new CipherSuitesParameters();
            suites.setCipherSuite(names);
            to.setCipherSuites(suites);
        });
        ifSet(from.secureSocketProtocols(), names -> {
            SecureSocketProtocolsParameters protocols = new SecureSocketProtocolsParameters();
            protocols.setSecureSocketProtocol(names);
            to.setSecureSocketProtocols(protocols);
        });
        ifSet(
                from.cipherSuitesFilter(),
                filter -> to.setCipherSuitesFilter(filter(filter, setting.child("cipherSuitesFilter"))));
        ifSet(
                from.secureSocketProtocolsFilter(),
                filter -> to.setSecureSocketProtocolsFilter(
                        filter(filter, setting.child("secureSocketProtocolsFilter"))));
        to.setSessionTimeout(text(from.sessionTimeout()));
        to.setNamedGroups(restriction(from.namedGroups(), setting.child("namedGroups")));
        to.setSignatureSchemes(restriction(from.signatureSchemes(), setting.child("signatureSchemes")));
    }

    private static FilterParameters filter(FilterProperties from, Setting setting) {
        FilterParameters to = new FilterParameters();
        to.setInclude(restriction(from.include(), setting.child("include")));
        ifSet(from.exclude(), to::setExclude);
        return to;
    }

    private static SSLContextClientParameters client(ClientProperties from, Setting setting) {
        SSLContextClientParameters to = new SSLContextClientParameters();
        policy(to, from, setting);
        ifSet(from.sniHostNames(), to::setSniHostNames);
        to.setHostnameVerification(text(from.hostnameVerification()));
        to.setAllowedPeers(restriction(from.allowedPeers(), setting.child("allowedPeers")));
        return to;
    }

    private static SSLContextServerParameters server(ServerProperties from, Setting setting) {
        SSLContextServerParameters to = new SSLContextServerParameters();
        policy(to, from, setting);
        to.setClientAuthentication(text(from.clientAuthentication()));
        to.setAllowedPeers(restriction(from.allowedPeers(), setting.child("allowedPeers")));
        return to;
    }

    private static KeyManagersParameters keys(KeyManagersProperties from) {
        KeyManagersParameters to = new KeyManagersParameters();
        ifSet(from.keyStore(), store -> to.setKeyStore(store(store)));
        ifSet(
                from.keyStores(),
                stores -> to.setKeyStores(
                        stores.stream().map(ParametersMapper::store).toList()));
        to.setKeyPassword(from.keyPassword());
        to.setProvider(from.provider());
        to.setAlgorithm(from.algorithm());
        return to;
    }

    private TrustManagersParameters trust(TrustManagersProperties from, Setting setting) {
        TrustManagersParameters to = new TrustManagersParameters();
        ifSet(from.keyStore(), store -> to.setKeyStore(store(store)));
        List<KeyStoreProperties> more =
                from.keyStore() == null ? restriction(from.keyStores(), setting.child("keyStores")) : from.keyStores();
        ifSet(
                more,
                stores -> to.setKeyStores(
                        stores.stream().map(ParametersMapper::store).toList()));
        to.setIncludeDefaultTrust(text(from.includeDefaultTrust()));
        to.setProvider(from.provider());
        to.setAlgorithm(from.algorithm());
        ifSet(from.trustManager(), name -> to.setTrustManager(trustManager(name, setting.child("trustManager"))));
        to.setPins(restriction(from.pins(), setting.child("pins")));
        ifSet(from.revocation(), sources -> {
            RevocationParameters revocation = new RevocationParameters();
            revocation.setCrls(
                    restriction(sources.crls(), setting.child("revocation").child("crls")));
            revocation.setOcsp(text(sources.ocsp()));
            to.setRevocation(revocation);
        });
        return to;
    }

    private TrustManager trustManager(String reference, Setting setting) {
        String name = beanName(reference, setting);
        if (beans.containsBean(name) && beans.getBean(name) instanceof TrustManager manager) {
            return manager;
        }
        throw setting.error("There is no TrustManager bean named '" + name + "'.", "Declare one, or correct the name.");
    }

    private static KeyStoreParameters store(KeyStoreProperties from) {
        KeyStoreParameters to = new KeyStoreParameters();
        to.setResource(from.resource());
        to.setPrivateKey(from.privateKey());
        to.setPassword(from.password());
        to.setType(from.type());
        to.setProvider(from.provider());
        return to;
    }

    private static SecureRandomParameters random(SecureRandomProperties from) {
        SecureRandomParameters to = new SecureRandomParameters();
        to.setAlgorithm(from.algorithm());
        to.setProvider(from.provider());
        return to;
    }

    private static ReloadParameters reload(ReloadProperties from) {
        ReloadParameters to = new ReloadParameters();
        to.setEnabled(text(from.enabled()));
        to.setInterval(text(from.interval()));
        return to;
    }

    private static DevCertificatesParameters dev(DevCertificatesProperties from) {
        DevCertificatesParameters to = new DevCertificatesParameters();
        to.setEnabled(text(from.enabled()));
        to.setDirectory(from.directory());
        return to;
    }

    /** To the core an empty list is no restriction, while in a file it is most often a variable that wasn't set. */
    private static <T> List<T> restriction(@Nullable List<T> items, Setting setting) {
        if (items != null && items.isEmpty()) {
            throw setting.error(
                    "The list is empty.", "Give it an item, or remove the key to have no such restriction.");
        }
        return items == null ? List.of() : items;
    }

    private static @Nullable String text(@Nullable Object value) {
        return value == null ? null : value.toString();
    }

    private static <T> void ifSet(@Nullable T value, Consumer<T> action) {
        if (value != null) {
            action.accept(value);
        }
    }
}
