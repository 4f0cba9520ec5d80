package dev.jsse.internal.connection;

/**
 * Recognises the calls of the JDK's {@code HttpClient}, which never closes the engine of a connection that ends in
 * mid-handshake. Its only sign is that {@code SSLTube} asks for the handshake status, to word its own exception. Should
 * a JDK change that, the handshake is still reported once it is overdue.
 */
final class JdkHttpClient {

    private static final String PACKAGE = "jdk.internal.net.http.";
    private static final StackWalker STACK = StackWalker.getInstance();

    enum Call {
        /** Another library is calling. */
        FOREIGN,
        ROUTINE,
        CONNECTION_ENDED
    }

    private JdkHttpClient() {}

    /** Classifies the call of {@code getHandshakeStatus} that this thread is in. */
    static Call statusCall() {
        return STACK.walk(frames -> frames.dropWhile(
                        frame -> frame.getClassName().startsWith("dev.jsse.internal."))
                .findFirst()
                .filter(caller -> caller.getClassName().startsWith(PACKAGE))
                .map(caller -> caller.getClassName().equals(PACKAGE + "common.SSLTube")
                                && caller.getMethodName().equals("handshaking")
                        ? Call.CONNECTION_ENDED
                        : Call.ROUTINE)
                .orElse(Call.FOREIGN));
    }
}
