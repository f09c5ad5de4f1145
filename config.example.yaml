# Copy this to config.yaml and keep what you need. Every setting is optional; docs/config.md lists them all.
# `mintmark config check` checks the result, and `mintmark doctor` connects to the services that it names.

issuer: http://localhost:8080 # in production, your https URL

# database:
#   url: ${DATABASE_URL} # postgres://...; without it, SQLite in ./data
# master_key: ${MASTER_KEY} # required with PostgreSQL: openssl rand -hex 32

name: Acme
# languages: [en, de, es, fr, ja, pt-BR, zh-Hans] # of pages and mail. The first is the fallback
# theme: {color: "#1a56db"} # on pages and mail; docs/theme.md has the rest
# links: {terms: https://example.com/terms, privacy: https://example.com/privacy, support: "mailto:help@example.com"}
# trusted_proxies: [10.0.0.0/8] # your load balancer, so that users get their own rate limits

# email:
#   from: Acme <no-reply@example.com>
#   smtp_url: ${SMTP_URL} # smtp://user:password@host:587; without it, mail goes to ./data/mail
#   # For a relay with no TLS on a private network: smtp://mailpit:1025?tls=none
#   sign_in: true # sign in, and sign up, with a mailed code

# password: {enabled: false} # needs email.sign_in or a provider; docs/passwordless.md has the rest
# mfa: {required_for: ADMIN} # that role and higher ones must use a second factor. USER is everyone
# passkeys:
#   origins: ["android:apk-key-hash:47DEQpj8HBSa-_TImW-5JCeuQeRkm5NMpJWZG3hSuFU"] # of your Android app; docs/mobile.md has the rest

# What an organization can be on. Its features go into its members' tokens.
plans:
  free: {max_users: 3}
  pro: {features: [exports], limits: {projects: 100}}

# Origins whose pages may call the JSON API, under /api/v1.
cors_origins: [http://localhost:5173]

clients:
  # Your single-page app. "app" is also the client of the JSON API.
  - id: app
    audiences: [https://api.example.com]
    # refresh_grace: 1m # accept a replaced refresh token for this long. Only the JSON API and the password grant allow no time by default
    redirect_uris: [http://localhost:5173/]
    post_logout_redirect_uris: [http://localhost:5173/]

  # Someone else's app. Users are asked for their consent.
  - id: partner
    name: Partner App
    # secret: ${PARTNER_SECRET} # without one, it is a public client and must use PKCE
    redirect_uris: [https://partner.example.com/callback]
    scopes: [orders.read]
    audiences: [https://api.example.com]
    # allow: {groups: [staff], verified_email: true} # who may use it; docs/access.md has the rest
    # skip_consent: true # for an app that your company runs; docs/apps.md has recipes
    # claims: {team: "{app_metadata.team}"}

  # A service with no user.
  # - id: reports
  #   secret: ${REPORTS_SECRET}
  #   grants: [client_credentials]
  #   scopes: [orders.read]
  #   audiences: [https://api.example.com]

# Your APIs, as the consent page names them. Each API and each scope can have an allow rule, as a client can.
resources:
  - id: https://api.example.com
    name: Acme Orders
    scopes:
      orders.read: {description: See your orders}
  # An MCP server, where open lets clients register themselves and ask users for access; docs/mcp.md has the rest.
  # - id: https://mcp.example.com/mcp
  #   open: true

# Tell your app of sign-ups, changes and deletions; docs/webhooks.md has a receiver.
# webhooks:
#   - id: crm
#     url: https://api.example.com/hooks/mintmark
#     secret: ${WEBHOOK_SECRET} # echo whsec_$(openssl rand -base64 32)
#     events: ["user.*", org.member_added]

# External services to sign in with. docs/providers.md says what to register at each.
# providers:
#   - id: google
#     client_id: ${GOOGLE_CLIENT_ID}
#     client_secret: ${GOOGLE_CLIENT_SECRET}
#     authorize_params: {prompt: select_account} # added to the URL that the user is sent to
#     native_client_ids: [ANDROID_CLIENT_ID, IOS_CLIENT_ID] # your apps, whose ID tokens are accepted; docs/mobile.md has the rest
#   - id: github
#     client_id: ${GITHUB_CLIENT_ID}
#     client_secret: ${GITHUB_CLIENT_SECRET}
#     allowed_groups: [acme] # only members of these groups at the provider may sign in. For GitHub, ORG or ORG/TEAM
#     groups:
#       map: {acme/sre: ops} # its group: Mintmark's group. For an OpenID issuer, groups.claim names the claim that lists them
#   - id: apple
#     client_id: com.example.web # the Services ID
#     team_id: ABCDE12345
#     key_id: FGHIJ67890
#     private_key: ${APPLE_PRIVATE_KEY} # the text of the .p8 file
#     native_client_ids: [com.example.app]
#   - id: microsoft
#     client_id: ${MICROSOFT_CLIENT_ID}
#     client_secret: ${MICROSOFT_CLIENT_SECRET}
#     issuer: https://login.microsoftonline.com/organizations/v2.0 # or common, or a tenant's id
#     allowed_tenants: [00000000-0000-0000-0000-000000000000] # without it, any
#     trust_email: verified # an email address that it has verified signs in to the account with that address. Or never
#   - id: discord # facebook takes the same settings
#     client_id: ${DISCORD_CLIENT_ID}
#     client_secret: ${DISCORD_CLIENT_SECRET}
#   - id: forum # any other service
#     type: oauth2
#     client_id: ${FORUM_CLIENT_ID}
#     client_secret: ${FORUM_CLIENT_SECRET}
#     authorize_url: https://forum.example.com/oauth/authorize
#     token_url: https://forum.example.com/oauth/token
#     userinfo_url: https://forum.example.com/api/me
#     fields: {subject: id, email: email, name: name} # dotted paths into the JSON from userinfo_url; also email_verified and picture
