package dev.jsse.applications;

import org.springframework.boot.autoconfigure.AutoConfigurationImportFilter;
import org.springframework.boot.autoconfigure.AutoConfigurationMetadata;

/** Boot 3.5 would secure every application of this module, because Spring Security is on the class path. */
class WithoutSecurityAutoConfiguration implements AutoConfigurationImportFilter {

    @Override
    public boolean[] match(String[] names, AutoConfigurationMetadata metadata) {
        boolean[] kept = new boolean[names.length];
        for (int i = 0; i < names.length; i++) {
            kept[i] = names[i] == null || !names[i].matches("org\\.springframework\\..*\\.security\\..*");
        }
        return kept;
    }
}
