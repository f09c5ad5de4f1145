# A product for teams: everyone founds an organization or is invited to one.
signup: {require_organization: true}
password: {min_length: 8, require_classes: true}
lockout: {attempts: 5, window: 15m, duration: 15m}
tokens: {access_ttl: 24h}

default_plan: free
plans:
  free: {max_users: 3, limits: {projects: 5, storage_gb: 1}}
  pro: {max_users: 50, features: [exports], limits: {projects: 100, storage_gb: 50}}

limits:
  organization: [100/m]

clients:
  - id: app
    id_token_alg: ES256 # faster to sign than the default, RS256
