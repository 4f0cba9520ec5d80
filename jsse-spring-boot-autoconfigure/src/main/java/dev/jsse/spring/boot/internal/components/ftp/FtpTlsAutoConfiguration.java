package dev.jsse.spring.boot.internal.components.ftp;

import dev.jsse.internal.context.LiveContext;
import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.ftp.FtpsClients;
import dev.jsse.spring.boot.internal.binding.Component;
import dev.jsse.spring.boot.internal.contexts.ApplicationBeans;
import dev.jsse.spring.boot.internal.contexts.ComponentConfiguration;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.util.List;
import org.apache.commons.net.ftp.FTPSClient;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/** A factory of Commons Net's FTPS clients. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("ftp")
final class FtpTlsAutoConfiguration extends ComponentConfiguration {

    FtpTlsAutoConfiguration(ContextRegistry contexts, ConfigurableListableBeanFactory beans) {
        super(Component.FTP, contexts);
        ApplicationBeans.warn(Component.FTP, beans, List.of(FtpsClients.class));
    }

    @Bean
    @ConditionalOnMissingBean
    FtpsClients jsseFtpsClients(ContextRegistry contexts) {
        LiveContext context = contexts.of(Component.FTP).orElseThrow();
        return new FtpsClients() {
            @Override
            public FTPSClient explicit() {
                return new ResumingFtpsClient(context, false);
            }

            @Override
            public FTPSClient implicit() {
                return new ResumingFtpsClient(context, true);
            }
        };
    }
}
