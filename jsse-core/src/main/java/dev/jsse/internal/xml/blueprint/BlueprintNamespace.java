package dev.jsse.internal.xml.blueprint;

import dev.jsse.SSLContextParameters;
import dev.jsse.internal.xml.Declaration;
import java.net.URL;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.aries.blueprint.NamespaceHandler;
import org.apache.aries.blueprint.ParserContext;
import org.apache.aries.blueprint.PassThroughMetadata;
import org.apache.aries.blueprint.mutable.MutableBeanMetadata;
import org.apache.aries.blueprint.mutable.MutableCollectionMetadata;
import org.apache.aries.blueprint.mutable.MutablePassThroughMetadata;
import org.apache.aries.blueprint.mutable.MutableRefMetadata;
import org.apache.aries.blueprint.mutable.MutableValueMetadata;
import org.jspecify.annotations.Nullable;
import org.osgi.service.blueprint.container.ComponentDefinitionException;
import org.osgi.service.blueprint.reflect.ComponentMetadata;
import org.osgi.service.blueprint.reflect.Metadata;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

/** Handles {@code urn:jsse:blueprint}. */
public final class BlueprintNamespace implements NamespaceHandler {

    private static final String RESOLVER_FILES = ".jsse-resolver-files";

    @Override
    public @Nullable URL getSchemaLocation(String namespace) {
        return namespace.equals("urn:jsse:blueprint")
                ? BlueprintNamespace.class.getResource("/META-INF/jsse/unchecked-blueprint.xsd")
                : null;
    }

    /** With several versions of this bundle, Aries picks the handler whose classes the application sees. */
    @Override
    @SuppressWarnings("rawtypes")
    public Set<Class> getManagedClasses() {
        return Set.of(SSLContextParameters.class);
    }

    @Override
    public Metadata parse(Element element, ParserContext context) {
        boolean topLevel =
                element.getParentNode().isSameNode(element.getOwnerDocument().getDocumentElement());
        Declaration declaration = Declaration.read(element, file(element, context), topLevel);

        // As values, the texts pass through the container's property placeholders.
        MutableCollectionMetadata texts = context.createMetadata(MutableCollectionMetadata.class);
        texts.setCollectionClass(List.class);
        for (String text : declaration.texts()) {
            MutableValueMetadata value = context.createMetadata(MutableValueMetadata.class);
            value.setStringValue(text);
            texts.addValue(value);
        }

        MutableBeanMetadata bean =
                bean(context, BlueprintBeans.class, passed(context, declaration), container(context), texts);
        bean.setFactoryMethod("create");
        bean.setDependsOn(declaration.dependsOn());
        if (topLevel) {
            bean.setId(declaration.id());
            // Whatever the file's default, a mistake has to show at start-up.
            bean.setActivation(ComponentMetadata.ACTIVATION_EAGER);
        }
        if (!context.getComponentDefinitionRegistry().containsComponentDefinition(RESOLVER_FILES)) {
            context.getComponentDefinitionRegistry().registerComponentDefinition(resolverFiles(context));
        }
        return bean;
    }

    @Override
    public ComponentMetadata decorate(Node node, ComponentMetadata component, ParserContext context) {
        throw new ComponentDefinitionException(file(node, context) + ": '" + node.getNodeName()
                + "' is not allowed directly in a component. Put it at the top level, or in a property.");
    }

    private static ComponentMetadata resolverFiles(ParserContext context) {
        MutableBeanMetadata classLoader = context.createMetadata(MutableBeanMetadata.class);
        classLoader.setFactoryComponent(container(context));
        classLoader.setFactoryMethod("getClassLoader");
        MutableBeanMetadata processor = bean(context, ResolverFiles.class, passed(context, classLoader));
        processor.setId(RESOLVER_FILES);
        processor.setProcessor(true);
        return processor;
    }

    /** A bundle's URLs have only numbers in place of its name. */
    private static String file(Node node, ParserContext context) {
        String url = Objects.requireNonNullElse(node.getOwnerDocument().getDocumentURI(), "A Blueprint file");
        return context.getComponentDefinitionRegistry().getComponentDefinition("blueprintBundle")
                        instanceof PassThroughMetadata bundle
                ? url.replaceFirst("^bundle\\w*://[^/]*/", "") + " in the bundle " + bundle.getObject()
                : url;
    }

    private static MutableBeanMetadata bean(ParserContext context, Class<?> type, Metadata... arguments) {
        MutableBeanMetadata bean = context.createMetadata(MutableBeanMetadata.class);
        bean.setRuntimeClass(type);
        for (int i = 0; i < arguments.length; i++) {
            bean.addArgument(arguments[i], null, i);
        }
        return bean;
    }

    private static MutableRefMetadata container(ParserContext context) {
        MutableRefMetadata reference = context.createMetadata(MutableRefMetadata.class);
        reference.setComponentId("blueprintContainer");
        return reference;
    }

    private static Metadata passed(ParserContext context, Object value) {
        MutablePassThroughMetadata passed = context.createMetadata(MutablePassThroughMetadata.class);
        passed.setObject(value);
        return passed;
    }
}
