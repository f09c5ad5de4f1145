# Strict passwords and limits, shared by replicas. Common passwords are always refused, and a logout always
# ends the access token at once.
database:
  url: ${DATABASE_URL}
redis_url: ${REDIS_URL}
master_key: ${MASTER_KEY}

password: {min_length: 12, require_classes: true}
tokens: {access_ttl: 30m, refresh_ttl: 7d}

limits:
  login: [5/m]
  register: [5/m]
  refresh: [10/m]
  logout: [20/m]
  api: [100/m]

clients:
  - id: app
    id_token_alg: ES256 # faster to sign than the default, RS256
