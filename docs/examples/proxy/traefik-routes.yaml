# Mintmark is on port 8080, and the app on 8081.
#
#   traefik --entrypoints.web.address=127.0.0.1:8083 --providers.file.filename=traefik-routes.yaml
http:
  routers:
    app:
      rule: PathPrefix(`/`)
      middlewares: [signed-in]
      service: app
    admin:
      rule: PathRegexp(`(?i)^/admin`)
      middlewares: [admin]
      service: app

  middlewares:
    # The pattern also removes the caller's X_Auth_Role and the like, which some apps read as X-Auth-Role.
    signed-in:
      forwardAuth:
        address: http://127.0.0.1:8080/oauth/check?audience=https://api.example.com
        authResponseHeadersRegex: (?i)^X[-_]Auth[-_]
    admin:
      forwardAuth:
        address: http://127.0.0.1:8080/oauth/check?audience=https://api.example.com&role=ADMIN
        authResponseHeadersRegex: (?i)^X[-_]Auth[-_]

  services:
    app:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:8081
