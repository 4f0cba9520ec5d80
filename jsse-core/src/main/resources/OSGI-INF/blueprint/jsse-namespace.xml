<?xml version="1.0" encoding="UTF-8"?>
<!-- Only a Blueprint container reads this, so the bundle needs no activator and starts without one too. -->
<blueprint xmlns="http://www.osgi.org/xmlns/blueprint/v1.0.0">
  <service interface="org.apache.aries.blueprint.NamespaceHandler">
    <service-properties>
      <entry key="osgi.service.blueprint.namespace" value="urn:jsse:blueprint"/>
    </service-properties>
    <bean class="dev.jsse.internal.xml.blueprint.BlueprintNamespace"/>
  </service>
</blueprint>
