package dev.jsse.spring.boot.internal.components.ftp;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.ftp.FtpsClients;
import dev.jsse.spring.boot.internal.components.guard.OwnBeans;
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

    @Bean
    static BeanPostProcessor jsseOwnFtpsClients(ConfigurableListableBeanFactory beans) {
        return OwnBeans.guard("ftp", beans, FtpsClients.class);
    }

    @Bean
    @ConditionalOnMissingBean
    FtpsClients jsseFtpsClients(ConfigurableListableBeanFactory beans) {
        TlsComponent component = TlsComponent.of("ftp", beans);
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
