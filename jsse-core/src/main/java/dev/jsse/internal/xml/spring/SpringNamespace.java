package dev.jsse.internal.xml.spring;

import dev.jsse.internal.xml.Declaration;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.parsing.BeanComponentDefinition;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.beans.factory.xml.NamespaceHandler;
import org.springframework.beans.factory.xml.ParserContext;
import org.springframework.core.io.Resource;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

/** Handles {@code urn:jsse:spring}. */
public final class SpringNamespace implements NamespaceHandler {

    @Override
    public void init() {}

    @Override
    public BeanDefinition parse(Element element, ParserContext context) {
        Resource file = context.getReaderContext().getResource();
        Declaration declaration = Declaration.read(element, file.getDescription(), !context.isNested());

        RootBeanDefinition container = new RootBeanDefinition(SpringContainer.class);
        container
                .getConstructorArgumentValues()
                .addIndexedArgumentValue(0, context.getReaderContext().getEnvironment());

        RootBeanDefinition bean = new RootBeanDefinition(SpringContainer.class);
        bean.setFactoryMethodName("create");
        bean.getConstructorArgumentValues().addIndexedArgumentValue(0, declaration);
        bean.getConstructorArgumentValues().addIndexedArgumentValue(1, container);
        bean.setTargetType(declaration.type());
        bean.setDependsOn(declaration.dependsOn().toArray(String[]::new));
        bean.setResource(file);
        // Whatever the application's default, a mistake has to show at start-up.
        bean.setLazyInit(false);
        if (!context.isNested()) {
            context.registerBeanComponent(new BeanComponentDefinition(bean, declaration.id()));
        }
        return bean;
    }

    @Override
    public BeanDefinitionHolder decorate(Node node, BeanDefinitionHolder bean, ParserContext context) {
        context.getReaderContext()
                .error(
                        "'" + node.getNodeName()
                                + "' is not allowed directly in a bean. Put it at the top level, or in a property.",
                        node);
        return bean;
    }
}
