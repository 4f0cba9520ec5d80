package dev.jsse.spring.boot.internal.boot;

import dev.jsse.TlsContext;
import dev.jsse.spring.boot.TlsContexts;
import java.util.Map;

/** Lists an application's contexts, for the components, which do not know the registry. */
public interface AllContexts extends TlsContexts {

    /** Every context, by name. */
    Map<String, ? extends TlsContext> all();
}
