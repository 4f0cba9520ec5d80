package dev.jsse.internal.xml.blueprint;

import dev.jsse.PropertiesFileResolver;
import org.apache.aries.blueprint.ComponentDefinitionRegistry;
import org.apache.aries.blueprint.ComponentDefinitionRegistryProcessor;
import org.apache.aries.blueprint.mutable.MutableBeanMetadata;
import org.osgi.service.blueprint.reflect.Metadata;

/** Gives each {@link PropertiesFileResolver} bean the class loader of its bundle, where its file is likely to be. */
public record ResolverFiles(Metadata classLoader) implements ComponentDefinitionRegistryProcessor {

    @Override
    public void process(ComponentDefinitionRegistry registry) {
        for (String name : registry.getComponentDefinitionNames()) {
            if (registry.getComponentDefinition(name) instanceof MutableBeanMetadata bean
                    && PropertiesFileResolver.class.getName().equals(bean.getClassName())
                    && bean.getArguments().size() == 1) {
                // Either all arguments have an index or none has.
                bean.addArgument(classLoader, null, bean.getArguments().get(0).getIndex() < 0 ? -1 : 1);
            }
        }
    }
}
