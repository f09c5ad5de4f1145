# An internal tool. The first person to register becomes OPERATOR; everyone after is invited, or made by staff.
# Roles, TOTP, the audit log, forced logout and the end of tokens on demotion need no setting.
name: Back Office

signup:
  mode: invite
  first_user_is_operator: true # register before anyone else can reach the server

tokens: {access_ttl: 15m}

clients:
  - id: app
    id_token_alg: ES256 # faster to sign than the default, RS256
