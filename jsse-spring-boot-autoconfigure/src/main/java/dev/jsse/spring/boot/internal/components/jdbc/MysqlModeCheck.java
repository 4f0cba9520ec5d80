package dev.jsse.spring.boot.internal.components.jdbc;

import com.mysql.cj.conf.ConnectionPropertiesTransform;
import com.mysql.cj.exceptions.WrongArgumentException;
import java.util.Locale;
import java.util.Properties;
import java.util.Set;

/** MySQL's {@code propertiesTransform}. It sees the URL's options merged with the data source's properties. */
public final class MysqlModeCheck implements ConnectionPropertiesTransform {

    private static final Set<String> REQUIRING = Set.of("REQUIRED", "VERIFY_CA", "VERIFY_IDENTITY");

    /** For the driver. */
    public MysqlModeCheck() {}

    @Override
    public Properties transformProperties(Properties properties) {
        checkMode(properties.getProperty("sslMode", ""));
        if (!MysqlSockets.class.getName().equals(properties.getProperty("socketFactory"))
                || properties.getProperty("socksProxyHost") != null) {
            throw new WrongArgumentException(JdbcDriver.MYSQL.overridden("socketFactory"));
        }
        return properties;
    }

    static void checkMode(String mode) {
        if (!REQUIRING.contains(mode.toUpperCase(Locale.ROOT))) {
            throw new WrongArgumentException(JdbcDriver.MYSQL.overridden("sslMode"));
        }
    }
}
