package dev.jsse.testing;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** What jsse-core logs while this is open. */
public final class CapturedLog extends Handler implements AutoCloseable {

    private final Logger logger = Logger.getLogger("dev.jsse");
    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private final List<String> lines = new CopyOnWriteArrayList<>();

    public CapturedLog() {
        logger.addHandler(this);
    }

    /** The warnings that the work logs. */
    public static List<String> warningsOf(Runnable work) {
        try (CapturedLog log = new CapturedLog()) {
            work.run();
            return log.warnings();
        }
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Those of every level that is enabled. */
    public List<String> lines() {
        return List.copyOf(lines);
    }

    @Override
    public void publish(LogRecord record) {
        lines.add(String.valueOf(record.getMessage()));
        if (record.getLevel().intValue() >= Level.WARNING.intValue()) {
            warnings.add(record.getMessage());
        }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        logger.removeHandler(this);
    }
}
