package dev.jsse.internal.handshake;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** The lines of the handshake logger while this is open, each after its level. */
final class HandshakeLog extends Handler implements AutoCloseable {

    private final Logger logger = Logger.getLogger("dev.jsse.handshake");
    private final List<String> lines = new CopyOnWriteArrayList<>();

    HandshakeLog() {
        logger.addHandler(this);
    }

    List<String> lines() {
        return lines;
    }

    @Override
    public void publish(LogRecord record) {
        lines.add(record.getLevel() + " " + record.getMessage() + (record.getThrown() == null ? "" : " and a trace"));
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        logger.removeHandler(this);
    }
}
