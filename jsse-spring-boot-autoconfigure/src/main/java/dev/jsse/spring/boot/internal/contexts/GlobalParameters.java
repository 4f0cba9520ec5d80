package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.SSLContextParameters;
import dev.jsse.internal.Setting;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.spring.boot.internal.binding.ParametersMapper;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import dev.jsse.spring.boot.internal.properties.SslProperties;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.ApplicationContext;

/**
 * The global bean. Its {@code create} methods give the application's own context, so what a user builds from the bean
 * rotates with everything else. If the bean has been changed since, they give one that follows the change.
 */
public final class GlobalParameters extends SSLContextParameters implements DisposableBean {

    static final Setting SETTING = Setting.property("ssl.config");

    /** Not a map: the first hash of the settings would link a dozen records' methods at start-up. */
    private final List<DefaultTlsContext> loaded = new ArrayList<>();

    private boolean destroyed;

    private GlobalParameters() {}

    public static GlobalParameters of(SslProperties properties, ApplicationContext application) {
        ContextProperties config = properties.config();
        if (config == null) {
            throw SETTING.error(
                    "The application was built ahead of time with a global context, and now has none.",
                    "Set it, or build the application without it.");
        }
        return new ParametersMapper(application).fill(new GlobalParameters(), config, SETTING);
    }

    @Override
    protected synchronized DefaultTlsContext load() {
        ContextSettings settings = SettingsReader.context(this, SETTING, true);
        DefaultTlsContext context = loaded.stream()
                .filter(known -> known.settings().equals(settings))
                .findFirst()
                .orElse(null);
        if (context == null) {
            context = DefaultTlsContext.load(settings);
            loaded.add(context);
        }
        return destroyed ? context : context.startPolling();
    }

    @Override
    public synchronized void destroy() {
        destroyed = true;
        loaded.forEach(DefaultTlsContext::close);
    }
}
