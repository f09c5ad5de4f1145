# Usernames with no address, and a JSON API that keeps the refresh token in an HttpOnly cookie by default.
signup: {require_email: false}
cors_origins: [http://localhost:5173]

tokens: {refresh_cookie: true, refresh_ttl: 30d}

limits:
  login: [4/s, 10/m]
  refresh: [4/s, 10/m]
  logout: [2/s, 5/m]

clients:
  - id: app
    id_token_alg: ES256 # faster to sign than the default, RS256
