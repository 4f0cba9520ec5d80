package dev.jsse;

/**
 * Gives a context its identity, its trust or both from somewhere other than a file, such as a secrets manager. Set it
 * with {@link KeyManagersParameters#setSource} or {@link TrustManagersParameters#setSource}. Its material passes the
 * same checks as a file's, and a change takes effect as a reload does.
 *
 * <h2>Start-up</h2>
 *
 * <p>Each context subscribes once while it loads, also where one source gives both identity and trust. It waits for
 * the first update for {@linkplain SSLContextParameters#setSourceTimeout 30 seconds by default}. Loading fails, with
 * the source's name, if that time runs out, if {@link #subscribe} throws, or if the first material is invalid.
 *
 * <h2>Threads</h2>
 *
 * <p>Each call of {@link #subscribe} has a thread of its own, so it may block, and several contexts may subscribe at
 * once. A {@link Subscriber} may be called from any thread, and returns at once. The context checks the material on a
 * thread of its own. Of several updates in quick succession, it may see only the last.
 *
 * <h2>Failures</h2>
 *
 * <p>After start-up, invalid material and {@linkplain Subscriber#failed reported failures} leave the last good material
 * in use. They are logged and reach {@link TlsListener#reloadFailed}, as for a file. Identity and trust are judged
 * separately. Trying again is the source's job. The message of an exception is logged and shown in the health details,
 * so it must hold no secret.
 *
 * <h2>Closing</h2>
 *
 * <p>The subscription is closed when its context closes or fails to load. The {@code create} methods close it as soon
 * as they have the first material. A {@code subscribe} call that is still running is interrupted, and what it returns
 * is closed. Later calls of the subscriber are ignored. The source itself is never closed.
 */
@FunctionalInterface
public interface CertificateSource {

    /**
     * Starts to send material, during this call or later.
     *
     * @param subscriber is given the present material, and then each change
     * @return what stops the updates for this subscriber. Closing waits for it for two seconds at most
     * @throws Exception if the source can't start
     */
    AutoCloseable subscribe(Subscriber subscriber) throws Exception;

    /**
     * Names this source in messages, reports and metrics.
     *
     * @return a constant text with no secret in it; by default the name of the class
     */
    default String name() {
        return getClass().getName();
    }

    /** A context's end of a subscription. */
    interface Subscriber {

        /**
         * Replaces all earlier material of this source, and ends a reported failure. CAs that it lacks are no longer
         * trusted, even if that leaves none. So call {@link #failed} instead when the material can't be fetched whole.
         *
         * @param material everything that the source gives now
         */
        void update(CertificateMaterial material);

        /**
         * Reports that the source can't get its material for now. At start-up, the context goes on waiting.
         *
         * @param failure the reason, which is shown until the next update
         */
        void failed(Exception failure);
    }
}
