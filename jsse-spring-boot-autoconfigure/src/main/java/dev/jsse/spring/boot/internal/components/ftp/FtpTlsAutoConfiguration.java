package dev.jsse.spring.boot.internal.components.ftp;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.ftp.FtpsClients;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.guard.OwnBeans;
import java.util.List;
import org.apache.commons.net.ftp.FTPSClient;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/** A factory of Commons Net's FTPS clients. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("ftp")
final class FtpTlsAutoConfiguration {

    private final TlsComponent component;

    FtpTlsAutoConfiguration(ConfigurableListableBeanFactory beans) {
        this.component = TlsComponent.of("ftp", beans);
    }

    @Bean
    static BeanPostProcessor jsseOwnFtpsClients(ConfigurableListableBeanFactory beans) {
        Exemptions exemptions = Exemptions.of("ftp", beans);
        return OwnBeans.guard(
                exemptions,
                List.of(FtpsClients.class),
                (bean, name) -> false,
                "Remove the bean, and inject the component's.");
    }

    @Bean
    @ConditionalOnMissingBean
    FtpsClients jsseFtpsClients() {
        // Without its context, the component must fail now and not at the first connection.
        component.client();
        return new FtpsClients() {
            @Override
            public FTPSClient explicit() {
                return new ResumingFtpsClient(component, false);
            }

            @Override
            public FTPSClient implicit() {
                return new ResumingFtpsClient(component, true);
            }
        };
    }
}
