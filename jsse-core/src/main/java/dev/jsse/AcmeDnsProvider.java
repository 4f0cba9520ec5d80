package dev.jsse;

/**
 * Publishes the TXT records of {@code dns-01} challenges, typically through a DNS host's API.
 *
 * <p>One name can hold several values at once: those for {@code example.com} and {@code *.example.com} share a name,
 * and other ACME clients may use it too. So change only the value that you are given, and keep all others.
 *
 * <p>Calls come from a background thread, one at a time for each context, and are interrupted after two minutes.
 * Neither method needs to wait for the change to propagate. The message of an exception is logged and shown in the
 * health details, so it must hold no secret.
 */
public interface AcmeDnsProvider {

    /**
     * Adds one value to the TXT records of a name. It must succeed if the value is already there.
     *
     * @param name the full name without a final dot, such as {@code _acme-challenge.example.com}, or the target of its
     *     CNAME. It has only letters, digits, hyphens, underscores and dots
     * @param value the text, without quotes
     * @throws Exception to fail this attempt at the order
     */
    void addTxtRecord(String name, String value) throws Exception;

    /**
     * Removes one value from the TXT records of a name. It must succeed if the value is not there. After a crash, the
     * call comes from another process than the one that added the value.
     *
     * @param name as for {@link #addTxtRecord}
     * @param value as for {@link #addTxtRecord}
     * @throws Exception to be called again later
     */
    void removeTxtRecord(String name, String value) throws Exception;
}
