package dev.jsse.spring.boot.internal.components.datastore;

import dev.jsse.TlsContext;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.data.DataStoreTls;

/** Hands a side to one library's settings, for Boot's client and for the application's own. */
public abstract class AbstractDataStoreTls<T> implements DataStoreTls<T> {

    protected final TlsComponent tls;

    protected AbstractDataStoreTls(TlsComponent tls) {
        this.tls = tls;
    }

    /** Stops at anything in the settings that says otherwise. */
    protected abstract void apply(T settings, TlsSide side);

    @Override
    public <S extends T> S secure(S settings) {
        apply(settings, tls.client());
        return settings;
    }

    @Override
    public <S extends T> S secure(S settings, TlsContext context) {
        apply(settings, context.client());
        return settings;
    }
}
