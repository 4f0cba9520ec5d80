ssl:
  config:
    key-managers.key-store: { resource: /keystore.p12, password: "${STORE_PASSWORD}" }
    trust-managers.key-store.resource: /trusted.pem
    server-parameters.client-authentication: require
  component.tomcat.use-global-ssl-context-parameters: true

server: { address: 127.0.0.1, port: 0 }
management:
  server: { address: 127.0.0.1, port: 0 }
  endpoints.web.exposure.include: health,tls
  endpoint.health.show-details: always
