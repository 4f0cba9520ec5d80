package dev.jsse.internal.acme;

import dev.jsse.AcmeDnsProvider;
import dev.jsse.internal.settings.AcmeDnsSettings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Base64;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.TSIG;
import org.xbill.DNS.TSIGRecord;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.Update;

/** Changes TXT records by dynamic updates (RFC 2136), signed with TSIG if there is a key. */
record Rfc2136Provider(InetSocketAddress server, AcmeDnsSettings.@Nullable TsigKey key, DnsClient dns)
        implements AcmeDnsProvider {

    private static final int TTL_SECONDS = 60;

    @Override
    public void addTxtRecord(String name, String value) throws IOException {
        Update update = new Update(dns.zoneOf(name));
        update.add(txt(name, value));
        send(update);
    }

    @Override
    public void removeTxtRecord(String name, String value) throws IOException {
        Update update = new Update(dns.zoneOf(name));
        update.delete(txt(name, value));
        send(update);
    }

    private static TXTRecord txt(String name, String value) throws IOException {
        return new TXTRecord(DnsClient.absolute(name), DClass.IN, TTL_SECONDS, value);
    }

    private void send(Update update) throws IOException {
        TSIG tsig = null;
        if (key != null) {
            tsig = new TSIG(
                    DnsClient.absolute(key.algorithm()),
                    DnsClient.absolute(key.name()),
                    Base64.getDecoder().decode(key.secret()));
            tsig.apply(update, null);
        }
        byte[] bytes = DnsClient.exchange(server, update);
        Message response = new Message(bytes);
        if (response.getRcode() != Rcode.NOERROR) {
            throw new IOException(DnsClient.describe(server) + " refused to update the zone "
                    + update.getQuestion().getName() + " with " + refusal(response));
        }
        if (tsig != null && tsig.verify(response, bytes, update.getTSIG()) != Rcode.NOERROR) {
            throw new IOException("The answer of " + DnsClient.describe(server) + " is not signed with the TSIG key");
        }
    }

    private static String refusal(Message response) {
        TSIGRecord signature = response.getTSIG();
        return switch (signature == null ? Rcode.NOERROR : signature.getError()) {
            case Rcode.BADKEY -> "BADKEY: it has no TSIG key of this name and algorithm";
            case Rcode.BADSIG -> "BADSIG: the TSIG secret is wrong";
            case Rcode.BADTIME -> "BADTIME: its clock and ours differ by more than five minutes";
            default -> Rcode.string(response.getRcode());
        };
    }
}
