package dev.jsse.spring.boot.internal.components.cxf;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.cxf.configuration.jsse.TLSClientParameters;
import org.apache.cxf.interceptor.MessageSenderInterceptor;
import org.apache.cxf.message.Message;
import org.apache.cxf.phase.AbstractPhaseInterceptor;
import org.apache.cxf.phase.Phase;
import org.apache.cxf.transport.http.HTTPConduit;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Fails the HTTPS requests of a conduit with TLS settings of its own. XML and code set those late. */
final class ReplacedParametersCheck extends AbstractPhaseInterceptor<Message> {

    private final Exemptions exemptions;
    private final TlsSide side;

    ReplacedParametersCheck(Exemptions exemptions) {
        super(Phase.PREPARE_SEND);
        addBefore(MessageSenderInterceptor.class.getName());
        this.exemptions = exemptions;
        this.side = exemptions.tls().client();
    }

    @Override
    public void handleMessage(Message message) {
        if (!isRequestor(message) || !(message.getExchange().getConduit(message) instanceof HTTPConduit conduit)) {
            return;
        }
        Object address = Objects.requireNonNullElse(message.get(Message.ENDPOINT_ADDRESS), conduit.getAddress());
        // A request's own parameters beat its conduit's.
        TLSClientParameters requests = message.get(TLSClientParameters.class);
        TLSClientParameters inForce = requests != null ? requests : conduit.getTlsClientParameters();
        if (!StringUtils.startsWithIgnoreCase(address.toString(), "http:")
                && !Conduits.areOurs(inForce, side)
                && !hasOnlyOurContext(inForce)
                && !exemptions.isExcepted(inForce)) {
            throw exemptions.refusal(
                    "the TLSClientParameters object of the conduit " + conduit.getBeanName(),
                    "Leave the conduit's parameters as they are, and set the TLS properties in the context.");
        }
    }

    private static boolean hasOnlyOurContext(@Nullable TLSClientParameters tls) {
        return tls != null
                && Exemptions.isOurs(tls.getSslContext())
                && !tls.isUseHttpsURLConnectionDefaultSslSocketFactory()
                && !tls.isDisableCNCheck()
                && Stream.of(
                                tls.getSSLSocketFactory(),
                                tls.getKeyManagers(),
                                tls.getTrustManagers(),
                                tls.getSecureSocketProtocol(),
                                tls.getHostnameVerifier())
                        .allMatch(Objects::isNull);
    }
}
