package dev.jsse.spring.boot.internal.server;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsSide;
import dev.jsse.internal.Setting;
import dev.jsse.spring.boot.internal.components.embedded.ServerTls;
import dev.jsse.spring.boot.internal.contexts.Conflicts;

/**
 * The side that a server is to use.
 *
 * @param setting the component or the bundle property that chose it
 * @param subject the server, as in "the embedded server"
 */
record ServerSelection(TlsSide side, Setting setting, String subject) implements ServerTls {

    @Override
    public TlsConfigurationException error(String problem, String fix) {
        return setting.error(problem, fix);
    }

    @Override
    public TlsConfigurationException conflict(String other) {
        return Conflicts.error(setting, other, subject);
    }

    @Override
    public void warnNotReached(String other) {
        Conflicts.warnNotReached(setting, other);
    }

    @Override
    public void warnReplaced(String other) {
        Conflicts.warnReplaced(setting, other);
    }
}
