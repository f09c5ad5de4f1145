# A consumer app with Google and GitHub. docs/providers.md says what to register at each.
password: {min_length: 8}
tokens: {access_ttl: 15m, refresh_ttl: 30d}
email: {verification: true}

providers:
  - id: google
    client_id: ${GOOGLE_CLIENT_ID}
    client_secret: ${GOOGLE_CLIENT_SECRET}
  - id: github
    client_id: ${GITHUB_CLIENT_ID}
    client_secret: ${GITHUB_CLIENT_SECRET}

clients:
  - id: app
    id_token_alg: ES256 # faster to sign than the default, RS256
