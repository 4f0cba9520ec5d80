ssl:
  config:
    preset: intermediate
    hosts: [localhost]
    dev-certificates:
      enabled: true
      directory: ${sample.certificates}
    reload.interval: 1s
  component:
    jetty:
      use-global-ssl-context-parameters: true
    http:
      use-global-ssl-context-parameters: true
    all-clients:
      use-global-ssl-context-parameters: true
    undertow:
      use-global-ssl-context-parameters: true
      address: ${server.address}
      port: 8444
    netty:
      ssl-context-parameters:
        dev-certificates:
          enabled: true
          directory: ${sample.certificates}
        reload.interval: 1s
        secure-socket-protocols: TLSv1.3
        server-parameters:
          client-authentication: require

jsse:
  redirect-port: 8480
  audit:
    enabled: true
    allow-loopback: false # Everything here is on loopback.
    allow: ":8480"

server:
  address: 127.0.0.1
  port: 8443

sample:
  certificates: .dev-certificates
  netty-port: 8445
