openapi: "3.0.3"
info:
  title: Mintmark
  version: "1"
  description: The JSON API and the OAuth endpoints. Requests to the JSON API also take camelCase names, and null for most optional fields. That is like leaving one out, except that in a PATCH it clears text. Later releases may add fields to any response.
servers: [{url: "./", description: The issuer that serves this document}]
paths:
  /healthz:
    get:
      operationId: healthz
      summary: The process runs
      tags: [health]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /readyz:
    get:
      operationId: readyz
      summary: The database answers
      tags: [health]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/doctor:
    get:
      operationId: doctor
      summary: How a request reaches the server
      description: Only for `mintmark doctor`, whose bearer token proves that it has the master key. Its fields may change.
      tags: [health]
      responses:
        "200": {description: OK, content: {application/json: {schema: {type: object}}}}
        default: {$ref: "#/components/responses/Problem"}
  /.well-known/openid-configuration:
    get:
      operationId: openidConfiguration
      summary: OpenID Connect discovery
      tags: [oauth]
      responses:
        "200": {description: OK, content: {application/json: {schema: {type: object}}}}
        default: {$ref: "#/components/responses/OAuthError"}
  /.well-known/oauth-authorization-server:
    get:
      operationId: authorizationServer
      summary: RFC 8414 metadata
      tags: [oauth]
      responses:
        "200": {description: OK, content: {application/json: {schema: {type: object}}}}
        default: {$ref: "#/components/responses/OAuthError"}
  /.well-known/jwks.json:
    get:
      operationId: jwks
      summary: The public signing keys
      tags: [oauth]
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {type: object, required: [keys], properties: {keys: {type: array, items: {type: object}}}}
        "304": {description: The ETag still matches}
        default: {$ref: "#/components/responses/OAuthError"}
  /oauth/token:
    post:
      operationId: token
      summary: Redeem a grant for tokens
      tags: [oauth]
      security: [{}, {client: []}]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/TokenRequest"}}
          application/json: {schema: {$ref: "#/components/schemas/TokenRequest"}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/TokenSet"}}}}
        default: {$ref: "#/components/responses/OAuthError"}
  /api/v1/auth/register:
    post:
      operationId: register
      summary: Create an account and sign in
      tags: [auth]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Registration"}}}}
      responses:
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/Tokens"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/signup:
    post:
      operationId: signup
      summary: The same as register
      tags: [auth]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Registration"}}}}
      responses:
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/Tokens"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/login:
    post:
      operationId: login
      summary: Sign in with an address or username
      description: Like every route that takes or sets a password, it is 403 forbidden while password.enabled is false.
      tags: [auth]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [password]
              properties:
                email: {type: string, nullable: true}
                username: {type: string, nullable: true}
                password: {type: string}
                refresh_cookie: {type: boolean, nullable: true}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Tokens"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/code/send:
    post:
      operationId: sendCode
      summary: Mail a code to sign in or sign up with
      description: Needs email.sign_in. The answer is alike for every address.
      tags: [auth]
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [email], properties: {email: {type: string, minLength: 1, format: idn-email}}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {type: object, required: [challenge], properties: {challenge: {type: string}}}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/code/verify:
    post:
      operationId: loginWithCode
      summary: Sign in with a mailed code
      description: name, invite_token and organization_name apply if an account is created.
      tags: [auth]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [challenge, code]
              properties:
                challenge: {type: string, minLength: 1}
                code: {type: string, minLength: 1}
                name: {type: string, nullable: true}
                invite_token: {type: string, nullable: true}
                organization_name: {type: string, nullable: true}
                refresh_cookie: {type: boolean, nullable: true}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Tokens"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/refresh:
    post:
      operationId: refresh
      summary: "Rotate the refresh token of the body or the cookie, and optionally switch organization"
      tags: [auth]
      requestBody:
        content:
          application/json:
            schema: {type: object, properties: {refresh_token: {type: string, nullable: true}, organization_id: {type: string, nullable: true}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/TokenSet"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/logout:
    post:
      operationId: logout
      summary: "End the session of a refresh token, the cookie or a bearer token"
      tags: [auth]
      security: [{}, {bearer: []}]
      requestBody: {content: {application/json: {schema: {type: object, properties: {refresh_token: {type: string, nullable: true}}}}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/logout-all:
    post:
      operationId: logoutAll
      summary: End every session
      tags: [auth]
      security: [{bearer: []}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/me:
    get:
      operationId: getMe
      summary: The signed-in user
      tags: [auth]
      security: [{bearer: []}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/User"}}}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: updateMe
      summary: Change the profile
      tags: [auth]
      security: [{bearer: []}]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                name: {type: string, nullable: true}
                username: {type: string, nullable: true}
                avatar_url: {type: string, nullable: true}
                locale: {type: string, nullable: true, description: 'A language tag such as de or pt-BR, for the pages and mail.'}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/User"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteMe
      summary: Delete the account; needs a recent login
      tags: [auth]
      security: [{bearer: []}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/me/export:
    get:
      operationId: exportMe
      summary: "Download all that is held about the user, as an attachment; needs a recent login"
      tags: [auth]
      security: [{bearer: []}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/OwnData"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/sessions:
    get:
      operationId: listSessions
      summary: List sessions
      tags: [auth]
      security: [{bearer: []}]
      parameters:
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/SessionList"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/auth/sessions/{id}":
    delete:
      operationId: endSession
      summary: End one session
      tags: [auth]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/reauthenticate:
    post:
      operationId: reauthenticate
      summary: Count as a recent login
      tags: [auth]
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [password], properties: {password: {type: string}, code: {type: string, nullable: true}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/change-password:
    put:
      operationId: changePassword
      summary: "Change or set the password, and end the other sessions"
      tags: [auth]
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [new_password]
              properties:
                current_password: {type: string, nullable: true}
                new_password: {type: string}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/change-email:
    post:
      operationId: changeEmail
      summary: Mail a link to a new address; needs a recent login
      tags: [auth]
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [email], properties: {email: {type: string}}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/change-email/confirm:
    post:
      operationId: confirmEmailChange
      summary: Confirm a new address
      tags: [auth]
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [token], properties: {token: {type: string}}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/password/forgot:
    post:
      operationId: forgotPassword
      summary: "Mail a reset link, if the address has an account"
      tags: [auth]
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [email], properties: {email: {type: string}}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/password/reset:
    post:
      operationId: resetPassword
      summary: "Set a password, and end every session"
      tags: [auth]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [token, new_password]
              properties:
                token: {type: string}
                new_password: {type: string}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/verify/send:
    post:
      operationId: sendVerification
      summary: Mail another verification link
      tags: [auth]
      security: [{bearer: []}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/verify/confirm:
    get:
      operationId: confirmVerificationByQuery
      summary: Verify the address
      tags: [auth]
      parameters:
        - {name: token, in: query, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: confirmVerification
      summary: Verify the address
      tags: [auth]
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [token], properties: {token: {type: string}}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/orgs:
    get:
      operationId: listOrganizations
      summary: List my organizations
      tags: [orgs]
      security: [{bearer: []}]
      parameters:
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/OrganizationList"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: createOrganization
      summary: Create an organization
      tags: [orgs]
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [name], properties: {name: {type: string}}}}
      responses:
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/Organization"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/orgs/{id}":
    get:
      operationId: getOrganization
      summary: One of my organizations
      tags: [orgs]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Organization"}}}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: renameOrganization
      summary: Rename an organization
      tags: [orgs]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [name], properties: {name: {type: string}}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Organization"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteOrganization
      summary: Delete an organization
      tags: [orgs]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/orgs/{id}/members":
    get:
      operationId: listMembers
      summary: List members
      tags: [orgs]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/MemberList"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/orgs/{id}/members/{user_id}":
    patch:
      operationId: setMemberRole
      summary: Change a member's role
      tags: [orgs]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {name: user_id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [role], properties: {role: {type: string, enum: [admin, member, viewer]}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Member"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: removeMember
      summary: "Remove a member, or leave"
      tags: [orgs]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {name: user_id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/orgs/{id}/invitations":
    get:
      operationId: listInvitations
      summary: List open invitations
      tags: [orgs]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/InvitationList"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: invite
      summary: Mail an invitation
      tags: [orgs]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [email]
              properties:
                email: {type: string}
                role: {type: string, nullable: true, enum: [admin, member, viewer, null]}
      responses:
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/Invitation"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/orgs/{id}/invitations/{invitation_id}":
    delete:
      operationId: withdrawInvitation
      summary: Withdraw an invitation
      tags: [orgs]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {name: invitation_id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/orgs/invitations/accept:
    post:
      operationId: acceptInvitation
      summary: Accept an invitation
      tags: [orgs]
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [token], properties: {token: {type: string}}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Organization"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/admin/users:
    get:
      operationId: adminListUsers
      summary: List or search users
      description: The filters combine with each other and with q. With one, a page can be short or empty and still have a next_cursor.
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: q, in: query, schema: {type: string}}
        - {name: status, in: query, schema: {type: string, enum: [active, suspended, banned]}}
        - {name: role, in: query, description: Exactly this role, schema: {type: string, enum: [USER, MODERATOR, ADMIN, OPERATOR]}}
        - {name: group, in: query, description: A group's name or id, schema: {type: string}}
        - {name: mfa, in: query, description: Whether second_factors has any, schema: {type: boolean}}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/AdminUserList"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: adminCreateUser
      summary: Create a user
      tags: [admin]
      security: [{bearer: []}]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                email: {type: string, nullable: true}
                username: {type: string, nullable: true}
                name: {type: string, nullable: true}
                password: {type: string, nullable: true}
                role: {type: string, nullable: true, enum: [USER, MODERATOR, ADMIN, OPERATOR, null]}
                email_verified: {type: boolean, nullable: true}
                locale: {type: string, nullable: true, description: "A language tag, for their mail and pages."}
                app_metadata: {type: object, nullable: true, description: Up to 2 KiB. It is in their access tokens.}
                send_welcome: {type: boolean, nullable: true, description: "Mails a link to choose a password, or with passwords off to sign in. Needs an address, and no password."}
      responses:
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/AdminUser"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/users/{id}":
    get:
      operationId: adminGetUser
      summary: One user
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/AdminUser"}}}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: adminUpdateUser
      summary: Change a user
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                role: {type: string, enum: [USER, MODERATOR, ADMIN, OPERATOR]}
                is_active: {type: boolean, nullable: true}
                email_verified: {type: boolean, nullable: true}
                name: {type: string, nullable: true}
                locale: {type: string, nullable: true, description: "A language tag, for their mail and pages. Null clears it."}
                email: {type: string, nullable: true, description: "Another address is unverified unless email_verified is true. It voids the user's mailed links, and the old address is told. Null leaves it as it is."}
                remove_credentials: {type: boolean, nullable: true, description: "With another email: removes the password, second factor, passkeys, linked accounts, consents and sessions."}
                app_metadata: {type: object, nullable: true}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/AdminUser"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: adminDeleteUser
      summary: Delete a user
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/users/{id}/ban":
    post:
      operationId: adminBan
      summary: "Ban a user, for good or until a time"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [reason]
              properties:
                reason: {type: string}
                until: {type: string, format: date-time, nullable: true}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/AdminUser"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: adminUnban
      summary: Lift a ban
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/AdminUser"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/users/{id}/sessions":
    get:
      operationId: adminListSessions
      summary: List a user's sessions
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/SessionList"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: adminEndSessions
      summary: End a user's sessions
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/users/{id}/password-reset":
    post:
      operationId: adminSendReset
      summary: Mail a user a link to choose a new password
      description: 200 means that the message is queued. It is 403 with no address, with passwords off, or for a banned or suspended user, and 429 past a limit on mail.
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/admin/invitations:
    get:
      operationId: adminListUserInvitations
      summary: List staff's open invitations
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/UserInvitationList"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: adminInviteUser
      summary: Mail an invitation to sign up, with no organization
      description: It replaces any earlier one to the address. The mailed token is an invite_token. It is 409 for an address that has an account, and 403 while sign-up is closed.
      tags: [admin]
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [email]
              properties:
                email: {type: string, minLength: 1, format: idn-email}
                role: {type: string, nullable: true, enum: [USER, MODERATOR, ADMIN, OPERATOR, null], default: USER}
                locale: {type: string, nullable: true, description: "A language tag, for the mail."}
      responses:
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/UserInvitation"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/invitations/{id}":
    delete:
      operationId: adminWithdrawUserInvitation
      summary: Withdraw one of staff's invitations
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/users/{id}/unlock":
    post:
      operationId: adminUnlock
      summary: Lift a lock
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/admin/orgs:
    get:
      operationId: adminListOrganizations
      summary: "List or search every organization"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: q, in: query, description: "An id, or the start of a name or slug", schema: {type: string}}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/OrganizationList"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: adminCreateOrganization
      summary: "Create an organization, with admin_id as its first admin or with no member"
      tags: [admin]
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [name], properties: {name: {type: string, minLength: 1}, plan: {type: string, nullable: true}, admin_id: {type: string, nullable: true}}}}
      responses:
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/Organization"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/orgs/{id}":
    get:
      operationId: adminGetOrganization
      summary: "Read an organization"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Organization"}}}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: adminSetPlan
      summary: "Change the plan, the name or both"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, properties: {plan: {type: string}, name: {type: string, nullable: true}}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Organization"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: adminDeleteOrganization
      summary: "Delete an organization, and end the sessions that use it"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/orgs/{id}/members":
    get:
      operationId: adminListMembers
      summary: "List an organization's members"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/MemberList"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: adminAddMember
      summary: "Add a user, with no invitation; the first must be an admin"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [user_id], properties: {user_id: {type: string, minLength: 1}, role: {type: string, nullable: true, enum: [admin, member, viewer, null]}}}}
      responses:
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/Member"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/orgs/{id}/members/{user_id}":
    patch:
      operationId: adminSetMemberRole
      summary: "Change a member's role"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {name: user_id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [role], properties: {role: {type: string, enum: [admin, member, viewer]}}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Member"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: adminRemoveMember
      summary: "Remove a member; the organization is deleted with its last"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {name: user_id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/orgs/{id}/invitations":
    get:
      operationId: adminListOrganizationInvitations
      summary: "List an organization's open invitations"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/InvitationList"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: adminInviteToOrganization
      summary: "Mail an invitation to an organization"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [email], properties: {email: {type: string, minLength: 1, format: idn-email}, role: {type: string, nullable: true, enum: [admin, member, viewer, null]}}}}
      responses:
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/Invitation"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/orgs/{id}/invitations/{invitation_id}":
    delete:
      operationId: adminWithdrawOrganizationInvitation
      summary: "Withdraw an invitation to an organization"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {name: invitation_id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/users/{id}/orgs":
    get:
      operationId: adminListUserOrganizations
      summary: "List a user's organizations, with their role in each"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/OrganizationList"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/admin/groups:
    get:
      operationId: listGroups
      summary: "List the groups by name"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/GroupList"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: createGroup
      summary: "Create a group"
      tags: [admin]
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [name], properties: {name: {type: string, minLength: 1}, description: {type: string, nullable: true}}}}
      responses:
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/Group"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/groups/{id}":
    get:
      operationId: getGroup
      summary: "Read a group"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Group"}}}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: updateGroup
      summary: "Change the description; the name never changes"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: false
        content:
          application/json: {schema: {type: object, properties: {name: {type: string}, description: {type: string, nullable: true}}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Group"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteGroup
      summary: "Delete a group, and end its members' sessions"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/groups/{id}/members":
    get:
      operationId: listGroupMembers
      summary: "List the members, last added first"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/GroupMemberList"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/groups/{id}/members/{user_id}":
    put:
      operationId: addGroupMember
      summary: "Add a user, unless they are in the group"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {name: user_id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: removeGroupMember
      summary: "Remove a user and end their sessions, if they are in the group"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {name: user_id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/admin/clients:
    get:
      operationId: listClients
      summary: "List the stored clients and the config's, by id"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/ClientList"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: createClient
      summary: "Create a client; a confidential one has its secret in this answer alone"
      tags: [admin]
      security: [{bearer: []}]
      requestBody:
        required: false
        content:
          application/json: {schema: {$ref: "#/components/schemas/ClientFields"}}
      responses:
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/Client"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/clients/{id}":
    get:
      operationId: getClient
      summary: "Read a client"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Client"}}}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: updateClient
      summary: "Replace the fields that are given"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: false
        content:
          application/json: {schema: {$ref: "#/components/schemas/ClientFields"}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Client"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteClient
      summary: "Delete a client, with its sessions and consents"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/admin/clients/{id}/secret":
    post:
      operationId: rotateClientSecret
      summary: "Replace the secret; the old one works for 24 hours, unless now is true"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: false
        content:
          application/json: {schema: {type: object, properties: {now: {type: boolean, nullable: true}}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {type: object, required: [secret], properties: {secret: {type: string}}}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/admin/audit:
    get:
      operationId: adminListEvents
      summary: "Read the audit log, newest first"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: user_id, in: query, schema: {type: string}}
        - {name: type, in: query, schema: {type: string}}
        - {name: since, in: query, description: An RFC 3339 time or a date, schema: {type: string}}
        - {name: until, in: query, description: "A time, which is left out, or a date, which is included", schema: {type: string}}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/EventList"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/admin/audit.csv:
    get:
      operationId: adminExportEvents
      summary: "Download the audit log as CSV, newest first"
      description: The filters are those of the list. A failure midway breaks the connection.
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: user_id, in: query, schema: {type: string}}
        - {name: type, in: query, schema: {type: string}}
        - {name: since, in: query, description: An RFC 3339 time or a date, schema: {type: string}}
        - {name: until, in: query, schema: {type: string}}
      responses:
        "200": {description: OK, content: {text/csv: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/admin/webhooks:
    get:
      operationId: adminListWebhooks
      summary: "List the webhooks by id, each with its backlog and last failure"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/WebhookList"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/admin/webhooks/{id}/test:
    post:
      operationId: adminTestWebhook
      summary: "Send a webhook.test once, and wait for the answer"
      tags: [admin]
      security: [{bearer: []}]
      parameters: [{name: id, in: path, required: true, schema: {type: string}}]
      responses:
        "200": {description: "How it went, also when the endpoint refused it", content: {application/json: {schema: {$ref: "#/components/schemas/WebhookTest"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /oauth/userinfo:
    get:
      operationId: userinfo
      summary: The claims that the scopes release
      tags: [oauth]
      security: [{bearer: []}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Userinfo"}}}}
        default: {$ref: "#/components/responses/OAuthError"}
    post:
      operationId: userinfoByPost
      summary: "The same, with the token in the header or the body"
      tags: [oauth]
      security: [{}, {bearer: []}]
      requestBody:
        content:
          application/x-www-form-urlencoded: {schema: {type: object, properties: {access_token: {type: string}}}}
          application/json: {schema: {type: object, properties: {access_token: {type: string}}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Userinfo"}}}}
        default: {$ref: "#/components/responses/OAuthError"}
  /oauth/introspect:
    post:
      operationId: introspect
      summary: "RFC 7662, for confidential clients. An active token comes with its claims"
      tags: [oauth]
      security: [{}, {client: []}]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [token]
              properties:
                token: {type: string}
                token_type_hint: {type: string}
                client_id: {type: string}
                client_secret: {type: string}
                client_assertion_type: {type: string}
                client_assertion: {type: string}
          application/json:
            schema:
              type: object
              required: [token]
              properties:
                token: {type: string}
                token_type_hint: {type: string}
                client_id: {type: string}
                client_secret: {type: string}
                client_assertion_type: {type: string}
                client_assertion: {type: string}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {type: object, required: [active], properties: {active: {type: boolean}}}}
        default: {$ref: "#/components/responses/OAuthError"}
  /oauth/revoke:
    post:
      operationId: revoke
      summary: RFC 7009. Either token of a session ends the session
      tags: [oauth]
      security: [{}, {client: []}]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [token]
              properties:
                token: {type: string}
                token_type_hint: {type: string}
                client_id: {type: string}
                client_secret: {type: string}
                client_assertion_type: {type: string}
                client_assertion: {type: string}
          application/json:
            schema:
              type: object
              required: [token]
              properties:
                token: {type: string}
                token_type_hint: {type: string}
                client_id: {type: string}
                client_secret: {type: string}
                client_assertion_type: {type: string}
                client_assertion: {type: string}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/OAuthError"}
  /oauth/par:
    post:
      operationId: pushRequest
      summary: RFC 9126
      tags: [oauth]
      security: [{}, {client: []}]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/PushedRequest"}}
          application/json: {schema: {$ref: "#/components/schemas/PushedRequest"}}
      responses:
        "201":
          description: Created
          content:
            application/json:
              schema: {type: object, required: [request_uri, expires_in], properties: {request_uri: {type: string}, expires_in: {type: integer}}}
        default: {$ref: "#/components/responses/OAuthError"}
  /oauth/register:
    post:
      operationId: registerClient
      summary: "RFC 7591, while a resource is open"
      tags: [oauth]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/ClientMetadataRequest"}}}}
      responses:
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/ClientInformation"}}}}
        default:
          description: "An RFC 7591 error; or, with nothing open, the 404 of any other address"
          content:
            application/json: {schema: {$ref: "#/components/schemas/OAuthError"}}
            application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}
  /oauth/device:
    post:
      operationId: startDevice
      summary: RFC 8628
      tags: [oauth]
      security: [{}, {client: []}]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              properties:
                scope: {type: string}
                resource: {oneOf: [{type: string}, {type: array, items: {type: string}}]}
                audience: {type: string}
                acr_values: {type: string}
                claims: {type: string}
                client_id: {type: string}
                client_secret: {type: string}
                client_assertion_type: {type: string}
                client_assertion: {type: string}
          application/json:
            schema:
              type: object
              properties:
                scope: {type: string}
                resource: {oneOf: [{type: string}, {type: array, items: {type: string}}]}
                audience: {type: string}
                acr_values: {type: string}
                claims: {type: string}
                client_id: {type: string}
                client_secret: {type: string}
                client_assertion_type: {type: string}
                client_assertion: {type: string}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/DeviceAuthorization"}}
        default: {$ref: "#/components/responses/OAuthError"}
  /api/v1/auth/consents:
    get:
      operationId: listConsents
      summary: List the third-party clients that I have allowed
      tags: [auth]
      security: [{bearer: []}]
      parameters:
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/ConsentList"}}}}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/auth/consents/{client_id}":
    delete:
      operationId: withdrawConsent
      summary: "Withdraw consent, and end that client's sessions"
      tags: [auth]
      security: [{bearer: []}]
      parameters:
        - {name: client_id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/oauth/providers:
    get:
      operationId: listProviders
      summary: List the configured providers
      tags: [auth]
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Provider"}}
                  next_cursor: {type: string, nullable: true}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/auth/oauth/{provider}/start":
    get:
      operationId: startProvider
      summary: Send the browser to a provider
      tags: [auth]
      parameters:
        - {name: provider, in: path, required: true, schema: {type: string}}
        - {name: client_id, in: query, schema: {type: string}}
        - {name: redirect_uri, in: query, schema: {type: string}}
        - {name: code_challenge, in: query, schema: {type: string}}
        - {name: code_challenge_method, in: query, schema: {type: string}}
        - {name: dpop_jkt, in: query, schema: {type: string}}
        - {name: state, in: query, schema: {type: string}}
        - {name: scope, in: query, schema: {type: string}}
        - {name: audience, in: query, schema: {type: string}}
        - {name: acr_values, in: query, schema: {type: string}}
        - {name: ui_locales, in: query, schema: {type: string}, description: 'Language tags for the pages, separated by spaces, the best first.'}
        - {name: nonce, in: query, schema: {type: string}}
        - {name: prompt, in: query, schema: {type: string}}
        - {name: login_hint, in: query, schema: {type: string}}
        - {name: intent, in: query, schema: {type: string, enum: [link]}}
        - {name: invite_token, in: query, schema: {type: string}}
        - {name: organization_name, in: query, schema: {type: string}}
      responses:
        "303": {description: "To the provider, or back to redirect_uri with an error"}
        default: {$ref: "#/components/responses/Problem"}
        "307": {description: To the same route under the issuer's own host name}
  "/api/v1/auth/oauth/{provider}/callback":
    get:
      operationId: providerCallback
      summary: Where the provider sends the browser back to
      tags: [auth]
      parameters:
        - {name: provider, in: path, required: true, schema: {type: string}}
        - {name: state, in: query, required: true, schema: {type: string}}
        - {name: code, in: query, schema: {type: string}}
        - {name: iss, in: query, schema: {type: string}}
        - {name: error, in: query, schema: {type: string}}
        - {name: error_description, in: query, schema: {type: string}}
        - {name: error_code, in: query, description: "Facebook's", schema: {type: string}}
        - {name: error_reason, in: query, description: "Facebook's", schema: {type: string}}
        - {name: error_message, in: query, description: "Facebook's", schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Tokens"}}}}
        "303": {description: "To redirect_uri with a code or an error, or on through the hosted pages"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: providerCallbackByPost
      summary: The callback of a provider that posts a form, as Apple does
      tags: [auth]
      parameters:
        - {name: provider, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [state]
              properties:
                state: {type: string, minLength: 1}
                code: {type: string, nullable: true}
                iss: {type: string, nullable: true}
                id_token: {type: string, nullable: true}
                user: {type: string, nullable: true}
                error: {type: string, nullable: true}
                error_description: {type: string, nullable: true}
      responses:
        "303": {description: "To the same route, as a GET that carries the browser's cookie"}
        default: {$ref: "#/components/responses/Problem"}
  "/api/v1/auth/oauth/{provider}/token":
    post:
      operationId: loginWithIdToken
      summary: Sign in with the ID token of Google's or Apple's native SDK
      description: Needs the provider's native_client_ids. A token works once. name, invite_token and organization_name apply if an account is created.
      tags: [auth]
      parameters:
        - {name: provider, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [id_token]
              properties:
                id_token: {type: string, minLength: 1}
                nonce: {type: string, nullable: true}
                name: {type: string, nullable: true}
                invite_token: {type: string, nullable: true}
                organization_name: {type: string, nullable: true}
                refresh_cookie: {type: boolean, nullable: true}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Tokens"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/oauth/link:
    post:
      operationId: linkProvider
      summary: "Link the identity behind a code from intent=link; needs a recent login"
      tags: [auth]
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [code, code_verifier]
              properties:
                code: {type: string}
                code_verifier: {type: string}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/User"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/oauth/unlink:
    post:
      operationId: unlinkProvider
      summary: Unlink a provider; needs a recent login
      tags: [auth]
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [provider], properties: {provider: {type: string}}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/User"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /oauth/revocations:
    get:
      operationId: revocations
      summary: "Follow the revocations"
      tags: [oauth]
      parameters:
        - {name: cursor, in: query, schema: {type: string}}
        - {name: wait, in: query, description: "Seconds to wait for news, from 0. More than 50 counts as 50", schema: {type: integer}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Revocations"}}}}
        default: {$ref: "#/components/responses/OAuthError"}
  /oauth/check:
    get:
      operationId: check
      summary: "Check a caller's token for a proxy"
      description: Every method is answered like GET. A parameter that is unknown, empty or repeated is refused.
      tags: [oauth]
      security: [{bearer: []}]
      parameters:
        - {name: audience, in: query, required: true, schema: {type: string, minLength: 1}}
        - {name: scope, in: query, description: "All of these, separated by spaces", schema: {type: string, minLength: 1}}
        - {name: role, in: query, description: This role or a higher one, schema: {type: string, enum: [USER, MODERATOR, ADMIN, OPERATOR]}}
        - {name: group, in: query, schema: {type: string, minLength: 1}}
      responses:
        "200":
          description: The token is good. Each header is there even when empty, and is percent-encoded.
          headers:
            X-Auth-Subject: {required: true, schema: {type: string}}
            X-Auth-Client: {required: true, schema: {type: string}}
            X-Auth-Scope: {required: true, schema: {type: string}}
            X-Auth-Email: {required: true, description: Only a verified address, schema: {type: string}}
            X-Auth-Role: {required: true, schema: {type: string}}
            X-Auth-Groups: {required: true, description: Separated by commas, schema: {type: string}}
            X-Auth-Org: {required: true, description: The id of the active organization, schema: {type: string}}
        default: {$ref: "#/components/responses/OAuthError"}
  /api/v1/admin/keys:
    get:
      operationId: listKeys
      summary: "List the signing keys"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {type: object, required: [items, next_cursor], properties: {items: {type: array, items: {$ref: "#/components/schemas/Key"}}, next_cursor: {type: string, nullable: true}}}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/admin/keys/rotate:
    post:
      operationId: rotateKeys
      summary: "Rotate the signing keys"
      tags: [admin]
      security: [{bearer: []}]
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              properties:
                now: {type: boolean, nullable: true}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Rotation"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/admin/keys/{id}:
    delete:
      operationId: revokeKey
      summary: "Revoke a signing key and its tokens"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/mfa/verify:
    post:
      operationId: verifyCode
      summary: "Finish a sign-in with a TOTP or recovery code"
      tags: [mfa]
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [mfa_token, code], properties: {mfa_token: {type: string}, code: {type: string}, refresh_cookie: {type: boolean, nullable: true}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Tokens"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/mfa/totp:
    delete:
      operationId: removeTotp
      summary: "Remove TOTP and the recovery codes"
      tags: [mfa]
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [code], properties: {code: {type: string}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: enrollTotp
      summary: "Begin to set up TOTP"
      description: The mfa_token of mfa_enrollment_required stands in for the bearer token.
      tags: [mfa]
      security: [{bearer: []}]
      requestBody:
        content:
          application/json:
            schema: {type: object, properties: {mfa_token: {type: string, nullable: true}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/TOTPEnrollment"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/mfa/totp/confirm:
    post:
      operationId: confirmTotp
      summary: "Turn TOTP on with a first code"
      description: An mfa_token stands in for the bearer token. If the client app got it, the answer also has the fields of Tokens.
      tags: [mfa]
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [code], properties: {code: {type: string}, mfa_token: {type: string, nullable: true}, refresh_cookie: {type: boolean, nullable: true}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Enrolled"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/mfa/recovery-codes:
    post:
      operationId: replaceRecoveryCodes
      summary: "Replace the recovery codes"
      tags: [mfa]
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [code], properties: {code: {type: string}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/RecoveryCodes"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/passkeys/register/begin:
    post:
      operationId: beginPasskey
      summary: "Options for navigator.credentials.create"
      tags: [passkeys]
      security: [{bearer: []}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/PasskeyOptions"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/passkeys/register/finish:
    post:
      operationId: finishPasskey
      summary: "Store the credential that the browser made"
      tags: [passkeys]
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/CredentialRequest"}
      responses:
        "201": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Passkey"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/passkeys/login/begin:
    post:
      operationId: beginPasskeyLogin
      summary: "Options for navigator.credentials.get"
      tags: [passkeys]
      parameters:
        - {name: mediation, in: query, description: "conditional is for autofill. It stores nothing, and counts against no limit", schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/PasskeyOptions"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/passkeys/login/finish:
    post:
      operationId: finishPasskeyLogin
      summary: "Sign in with the credential that the browser returned"
      tags: [passkeys]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/CredentialRequest"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Tokens"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/passkeys:
    get:
      operationId: listPasskeys
      summary: "List my passkeys"
      tags: [passkeys]
      security: [{bearer: []}]
      parameters:
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/PasskeyList"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/auth/passkeys/{id}:
    delete:
      operationId: removePasskey
      summary: "Remove a passkey"
      tags: [passkeys]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: renamePasskey
      summary: "Rename a passkey"
      tags: [passkeys]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [name], properties: {name: {type: string}}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Passkey"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/admin/users/{id}/mfa:
    delete:
      operationId: resetMfa
      summary: "Remove a user's TOTP and recovery codes"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/admin/users/{id}/passkeys:
    get:
      operationId: listUserPasskeys
      summary: "List a user's passkeys"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/PasskeyList"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/admin/users/{id}/passkeys/{passkey_id}:
    delete:
      operationId: removeUserPasskey
      summary: "Remove a user's passkey"
      tags: [admin]
      security: [{bearer: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {name: passkey_id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}}
        default: {$ref: "#/components/responses/Problem"}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, bearerFormat: JWT, description: "A token whose token_type is DPoP goes in that scheme instead, with a proof (RFC 9449)"}
    client: {type: http, scheme: basic}
  parameters:
    limit:
      name: limit
      in: query
      description: At most 200 items come back
      schema: {type: integer, minimum: 1, default: 50}
    cursor: {name: cursor, in: query, description: The next_cursor of the page before, schema: {type: string}}
  responses:
    Problem:
      description: An RFC 9457 problem. Branch on its code.
      content:
        application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}
    OAuthError:
      description: An RFC 6749 error
      content:
        application/json: {schema: {$ref: "#/components/schemas/OAuthError"}}
  schemas:
    Problem:
      type: object
      required: [status, title, code, detail, request_id]
      properties:
        status: {type: integer}
        title: {type: string}
        code: {type: string}
        detail: {type: string}
        request_id: {type: string}
        errors: {type: array, items: {$ref: "#/components/schemas/FieldError"}}
        remaining_attempts: {type: integer}
        mfa_token: {type: string}
    FieldError: {type: object, required: [field, message], properties: {field: {type: string}, message: {type: string}}}
    OAuthError:
      type: object
      required: [error, error_description]
      properties:
        error: {type: string}
        error_description: {type: string}
        remaining_attempts: {type: integer}
        mfa_token: {type: string}
    Message: {type: object, required: [message], properties: {message: {type: string}}}
    Health: {type: object, required: [status], properties: {status: {type: string}}}
    TokenSet:
      type: object
      required: [access_token, token_type, expires_in, scope]
      properties:
        access_token: {type: string}
        token_type: {type: string, enum: [Bearer, DPoP]}
        expires_in: {type: integer}
        refresh_token: {type: string}
        scope: {type: string}
        id_token: {type: string}
        issued_token_type: {type: string}
    Tokens:
      type: object
      required: [access_token, token_type, expires_in, scope, user]
      properties:
        access_token: {type: string}
        token_type: {type: string, enum: [Bearer, DPoP]}
        expires_in: {type: integer}
        refresh_token: {type: string}
        scope: {type: string}
        user: {$ref: "#/components/schemas/User"}
    User:
      type: object
      required: [id, email, username, name, avatar_url, locale, role, status, is_active, email_verified, mfa_enabled, has_password, identities, groups, created_at, last_login_at, organization]
      properties:
        id: {type: string}
        email: {type: string, nullable: true}
        username: {type: string, nullable: true}
        name: {type: string}
        avatar_url: {type: string, nullable: true}
        locale: {type: string, nullable: true}
        role: {type: string, enum: [USER, MODERATOR, ADMIN, OPERATOR]}
        status: {type: string, enum: [active, suspended, banned]}
        is_active: {type: boolean}
        email_verified: {type: boolean}
        mfa_enabled: {type: boolean}
        has_password: {type: boolean}
        identities: {type: array, items: {$ref: "#/components/schemas/Identity"}}
        groups: {type: array, items: {type: string}}
        created_at: {type: string, format: date-time}
        last_login_at: {type: string, format: date-time, nullable: true}
        organization: {nullable: true, allOf: [{$ref: "#/components/schemas/Organization"}]}
    Identity: {type: object, required: [provider, email], properties: {provider: {type: string}, email: {type: string}}}
    AdminUser:
      type: object
      required: [id, email, username, name, avatar_url, locale, role, status, is_active, email_verified, mfa_enabled, has_password, identities, groups, created_at, last_login_at, organization, ban, last_password_change, app_metadata, second_factors]
      properties:
        id: {type: string}
        email: {type: string, nullable: true}
        username: {type: string, nullable: true}
        name: {type: string}
        avatar_url: {type: string, nullable: true}
        locale: {type: string, nullable: true}
        role: {type: string, enum: [USER, MODERATOR, ADMIN, OPERATOR]}
        status: {type: string, enum: [active, suspended, banned]}
        is_active: {type: boolean}
        email_verified: {type: boolean}
        mfa_enabled: {type: boolean}
        has_password: {type: boolean}
        identities: {type: array, items: {$ref: "#/components/schemas/Identity"}}
        groups: {type: array, items: {type: string}}
        created_at: {type: string, format: date-time}
        last_login_at: {type: string, format: date-time, nullable: true}
        organization: {nullable: true, allOf: [{$ref: "#/components/schemas/Organization"}]}
        ban: {nullable: true, allOf: [{$ref: "#/components/schemas/Ban"}]}
        last_password_change: {type: string, format: date-time, nullable: true}
        second_factors: {type: array, items: {type: string, enum: [totp, passkey]}, description: Those that meet mfa.required_for. A passkey must verify its user}
        app_metadata: {type: object}
    Ban:
      type: object
      required: [reason, until, by, at]
      properties:
        reason: {type: string}
        until: {type: string, format: date-time, nullable: true}
        by: {type: string}
        at: {type: string, format: date-time}
    Session:
      type: object
      required: [id, client_id, kind, ip, user_agent, created_at, last_used_at, current]
      properties:
        id: {type: string}
        client_id: {type: string}
        kind: {type: string, enum: [token, cookie, browser]}
        ip: {type: string}
        user_agent: {type: string}
        created_at: {type: string, format: date-time}
        last_used_at: {type: string, format: date-time}
        current: {type: boolean}
    OwnData:
      type: object
      required: [issuer, exported_at, profile, app_metadata, security, linked_accounts, groups, organizations, invitations, passkeys, sessions, consents, activity]
      properties:
        issuer: {type: string}
        exported_at: {type: string, format: date-time}
        profile: {$ref: "#/components/schemas/User"}
        app_metadata: {type: object}
        security: {$ref: "#/components/schemas/OwnSecurity"}
        linked_accounts: {type: array, items: {$ref: "#/components/schemas/OwnLinkedAccount"}}
        groups: {type: array, items: {type: string}}
        organizations: {type: array, items: {$ref: "#/components/schemas/OwnMembership"}}
        invitations: {type: array, description: "Open ones to the user's address, if that is verified", items: {$ref: "#/components/schemas/OwnInvitation"}}
        passkeys: {type: array, items: {$ref: "#/components/schemas/Passkey"}}
        sessions: {type: array, items: {$ref: "#/components/schemas/Session"}}
        consents: {type: array, items: {$ref: "#/components/schemas/Consent"}}
        activity: {type: array, items: {$ref: "#/components/schemas/OwnEvent"}}
    OwnSecurity:
      type: object
      required: [last_password_change, last_network, recovery_codes_left]
      properties:
        last_password_change: {type: string, format: date-time, nullable: true}
        last_network: {type: string, description: Where the last sign-in or reset came from}
        recovery_codes_left: {type: integer}
    OwnLinkedAccount:
      type: object
      required: [provider, issuer, subject, email, linked_at]
      properties: {provider: {type: string}, issuer: {type: string}, subject: {type: string}, email: {type: string}, linked_at: {type: string, format: date-time, nullable: true}}
    OwnMembership:
      type: object
      required: [id, name, slug, role, joined_at]
      properties: {id: {type: string}, name: {type: string}, slug: {type: string}, role: {type: string, enum: [admin, member, viewer]}, joined_at: {type: string, format: date-time}}
    OwnInvitation:
      type: object
      required: [organization, role, created_at, expires_at]
      properties: {organization: {type: string}, role: {type: string, enum: [admin, member, viewer]}, created_at: {type: string, format: date-time}, expires_at: {type: string, format: date-time}}
    OwnEvent:
      type: object
      description: It has no ip or user_agent when staff or another member acted
      required: [type, at]
      properties: {type: {type: string}, at: {type: string, format: date-time}, ip: {type: string}, user_agent: {type: string}}
    Organization:
      type: object
      required: [id, name, slug, plan, features, limits, user_count, user_limit, created_at]
      properties:
        id: {type: string}
        name: {type: string}
        slug: {type: string}
        role: {type: string, enum: [admin, member, viewer]}
        plan: {type: string}
        features: {type: array, items: {type: string}}
        limits: {type: object}
        user_count: {type: integer}
        user_limit: {type: integer}
        created_at: {type: string, format: date-time}
    Member:
      type: object
      required: [user_id, name, role, joined_at]
      properties:
        user_id: {type: string}
        email: {type: string}
        username: {type: string}
        name: {type: string}
        role: {type: string, enum: [admin, member, viewer]}
        joined_at: {type: string, format: date-time}
    UserInvitation:
      type: object
      required: [id, email, role, invited_by, created_at, expires_at]
      properties:
        id: {type: string}
        email: {type: string}
        role: {type: string, enum: [USER, MODERATOR, ADMIN, OPERATOR]}
        invited_by: {type: string, description: "A user's id, or client:ID"}
        created_at: {type: string, format: date-time}
        expires_at: {type: string, format: date-time}
    UserInvitationList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/UserInvitation"}}
        next_cursor: {type: string, nullable: true}
    Invitation:
      type: object
      required: [id, email, role, invited_by, created_at, expires_at]
      properties:
        id: {type: string}
        email: {type: string}
        role: {type: string, enum: [admin, member, viewer]}
        invited_by: {type: string}
        created_at: {type: string, format: date-time}
        expires_at: {type: string, format: date-time}
    Event:
      type: object
      required: [id, type, at, actor_id, user_id, ip, user_agent, details]
      properties:
        id: {type: string}
        type: {type: string}
        at: {type: string, format: date-time}
        actor_id: {type: string}
        user_id: {type: string}
        ip: {type: string}
        user_agent: {type: string}
        details: {type: object}
    Registration:
      type: object
      required: [password]
      properties:
        email: {type: string, nullable: true}
        password: {type: string}
        name: {type: string, nullable: true}
        username: {type: string, nullable: true}
        organization_name: {type: string, nullable: true}
        invite_token: {type: string, nullable: true}
        refresh_cookie: {type: boolean, nullable: true}
    TokenRequest:
      type: object
      required: [grant_type]
      properties:
        grant_type: {type: string}
        client_id: {type: string}
        client_secret: {type: string}
        client_assertion_type: {type: string}
        client_assertion: {type: string}
        scope: {type: string}
        resource: {oneOf: [{type: string}, {type: array, items: {type: string}}]}
        audience: {type: string}
        username: {type: string}
        password: {type: string}
        refresh_token: {type: string}
        organization_id: {type: string}
        code: {type: string}
        redirect_uri: {type: string}
        code_verifier: {type: string}
        device_code: {type: string}
        mfa_token: {type: string}
        subject_token: {type: string}
        subject_token_type: {type: string}
        requested_token_type: {type: string}
    PushedRequest:
      type: object
      description: The parameters of /oauth/authorize, with the client's credentials
      required: [response_type]
      properties:
        response_type: {type: string, enum: [code]}
        code_challenge: {type: string}
        code_challenge_method: {type: string}
        scope: {type: string}
        state: {type: string}
        nonce: {type: string}
        redirect_uri: {type: string}
        dpop_jkt: {type: string}
        client_id: {type: string}
        client_secret: {type: string}
        client_assertion_type: {type: string}
        client_assertion: {type: string}
    ClientMetadataRequest:
      type: object
      description: RFC 7591 §2. Other members are ignored
      required: [redirect_uris]
      properties:
        client_name: {type: string, nullable: true}
        redirect_uris: {type: array, minItems: 1, maxItems: 20, items: {type: string, minLength: 1}}
        grant_types: {type: array, nullable: true, minItems: 1, description: Must have authorization_code, items: {type: string}}
        token_endpoint_auth_method: {type: string, nullable: true, enum: [none, client_secret_basic, client_secret_post, private_key_jwt, null]}
        jwks_uri: {type: string, nullable: true, description: Ignored without private_key_jwt}
        jwks: {type: object, nullable: true, description: Ignored without private_key_jwt}
    ClientInformation:
      type: object
      required: [client_id, client_id_issued_at, redirect_uris, grant_types, response_types, token_endpoint_auth_method]
      properties:
        client_id: {type: string}
        client_id_issued_at: {type: integer}
        client_secret: {type: string}
        client_secret_expires_at: {type: integer}
        client_name: {type: string}
        redirect_uris: {type: array, items: {type: string}}
        grant_types: {type: array, items: {type: string}}
        response_types: {type: array, items: {type: string}}
        token_endpoint_auth_method: {type: string}
        jwks_uri: {type: string}
        jwks: {type: object}
    SessionList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Session"}}
        next_cursor: {type: string, nullable: true}
    OrganizationList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Organization"}}
        next_cursor: {type: string, nullable: true}
    MemberList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Member"}}
        next_cursor: {type: string, nullable: true}
    InvitationList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Invitation"}}
        next_cursor: {type: string, nullable: true}
    AdminUserList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/AdminUser"}}
        next_cursor: {type: string, nullable: true}
    EventList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Event"}}
        next_cursor: {type: string, nullable: true}
    Userinfo:
      type: object
      description: The client's own claims are beside these
      additionalProperties: true
      required: [sub]
      properties:
        sub: {type: string}
        name: {type: string}
        preferred_username: {type: string}
        picture: {type: string}
        email: {type: string}
        email_verified: {type: boolean}
        groups: {type: array, items: {type: string}}
        role: {type: string}
        roles: {type: array, items: {type: string}}
        org_id: {type: string}
        org_role: {type: string}
    Consent:
      type: object
      required: [client_id, name, scopes, created_at]
      properties:
        client_id: {type: string}
        name: {type: string}
        scopes: {type: array, items: {type: string}}
        created_at: {type: string, format: date-time}
        last_used_at: {type: string, format: date-time, description: Absent when the client has no live session}
        self_registered: {type: boolean, description: Nobody has checked the name}
        hosts: {type: array, items: {type: string}}
        resources: {type: array, items: {type: string}}
    Provider: {type: object, required: [id, name], properties: {id: {type: string}, name: {type: string}}}
    DeviceAuthorization:
      type: object
      required: [device_code, user_code, verification_uri, verification_uri_complete, expires_in, interval]
      properties:
        device_code: {type: string}
        user_code: {type: string}
        verification_uri: {type: string}
        verification_uri_complete: {type: string}
        expires_in: {type: integer}
        interval: {type: integer}
    ConsentList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Consent"}}
        next_cursor: {type: string, nullable: true}
    Revocation:
      type: object
      required: [until]
      properties:
        sid: {type: string}
        jti: {type: string}
        kid: {type: string}
        until: {type: integer}
    Revocations:
      type: object
      required: [cursor, more, revoked]
      properties:
        cursor: {type: string}
        more: {type: boolean}
        revoked: {type: array, items: {$ref: "#/components/schemas/Revocation"}}
    Key:
      type: object
      required: [kid, alg, state, published_at, activated_at, retired_at, rotates_at, published_until]
      properties:
        kid: {type: string}
        alg: {type: string}
        state: {type: string, enum: [next, active, retired, revoked]}
        published_at: {type: string, format: date-time}
        activated_at: {type: string, format: date-time, nullable: true}
        retired_at: {type: string, format: date-time, nullable: true}
        rotates_at: {type: string, format: date-time, nullable: true}
        published_until: {type: string, format: date-time, nullable: true}
    Rotation:
      type: object
      required: [message, pending_until]
      properties:
        message: {type: string}
        pending_until: {type: string, format: date-time, nullable: true}
    TOTPEnrollment: {type: object, required: [secret, otpauth_uri, qr_code], properties: {secret: {type: string}, otpauth_uri: {type: string}, qr_code: {type: string}}}
    RecoveryCodes: {type: object, required: [recovery_codes], properties: {recovery_codes: {type: array, items: {type: string}}}}
    Enrolled:
      type: object
      required: [recovery_codes]
      properties:
        recovery_codes: {type: array, items: {type: string}}
        access_token: {type: string}
        token_type: {type: string, enum: [Bearer, DPoP]}
        expires_in: {type: integer}
        refresh_token: {type: string}
        id_token: {type: string}
        scope: {type: string}
        user: {$ref: "#/components/schemas/User"}
    PasskeyOptions: {type: object, required: [publicKey], properties: {publicKey: {type: object}}}
    CredentialRequest:
      type: object
      description: The result of PublicKeyCredential.toJSON(), either beside these fields or under credential
      properties:
        credential: {type: object}
        name: {type: string, nullable: true, description: Ignored at sign-in}
        refresh_cookie: {type: boolean, nullable: true, description: Ignored when a passkey is added}
    Passkey:
      type: object
      required: [id, name, synced, created_at, last_used_at]
      properties:
        id: {type: string}
        name: {type: string}
        synced: {type: boolean}
        created_at: {type: string, format: date-time}
        last_used_at: {type: string, format: date-time, nullable: true}
    PasskeyList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Passkey"}}
        next_cursor: {type: string, nullable: true}
    Group:
      type: object
      required: [id, name, description, member_count]
      properties:
        id: {type: string}
        name: {type: string}
        description: {type: string}
        member_count: {type: integer}
    GroupList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Group"}}
        next_cursor: {type: string, nullable: true}
    GroupMember:
      type: object
      required: [user_id, name, role, joined_at]
      properties:
        user_id: {type: string}
        email: {type: string}
        username: {type: string}
        name: {type: string}
        role: {type: string, enum: [USER, MODERATOR, ADMIN, OPERATOR]}
        joined_at: {type: string, format: date-time}
    GroupMemberList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/GroupMember"}}
        next_cursor: {type: string, nullable: true}
    Allow:
      type: object
      description: All that is given must hold
      properties:
        groups: {type: array, nullable: true, items: {type: string}}
        role: {type: string}
        verified_email: {type: boolean}
        mfa: {type: boolean}
    AllowFields:
      type: object
      nullable: true
      description: All that is given must hold. An unknown name is refused
      additionalProperties: false
      properties:
        groups: {type: array, nullable: true, items: {type: string, minLength: 1}}
        role: {type: string, nullable: true, enum: [USER, MODERATOR, ADMIN, OPERATOR, null]}
        verified_email: {type: boolean, nullable: true}
        mfa: {type: boolean, nullable: true}
    ClientFields:
      type: object
      additionalProperties: false
      description: The settings of a client in the config, except secret. Null is a setting's default. An unknown name is refused. id and confidential never change
      properties:
        id: {type: string, nullable: true}
        name: {type: string, nullable: true}
        confidential: {type: boolean, nullable: true}
        first_party: {type: boolean, nullable: true}
        skip_consent: {type: boolean, nullable: true}
        grants: {type: array, nullable: true, description: "Of authorization_code, refresh_token, password, client_credentials, device_code and token_exchange, in any case", items: {type: string, minLength: 1}}
        scopes: {type: array, nullable: true, items: {type: string, pattern: '^[!#-\[\]-~]+$'}}
        audiences: {type: array, nullable: true, items: {type: string, minLength: 1}}
        allow: {$ref: "#/components/schemas/AllowFields"}
        claims: {type: object, nullable: true}
        redirect_uris: {type: array, nullable: true, items: {type: string, minLength: 1}}
        post_logout_redirect_uris: {type: array, nullable: true, items: {type: string, minLength: 1}}
        backchannel_logout_uri: {type: string, nullable: true}
        allow_http: {type: boolean, nullable: true}
        access_token_alg: {type: string, nullable: true, enum: [ES256, RS256, null]}
        access_token_type: {type: string, nullable: true, enum: [at+jwt, JWT, null]}
        id_token_alg: {type: string, nullable: true, enum: [RS256, ES256, null]}
        access_ttl: {nullable: true, description: "A duration such as 15m or 7d, or seconds", example: 15m, oneOf: [{type: string, minLength: 1}, {type: integer, minimum: 1}]}
        refresh_ttl: {nullable: true, description: "A duration such as 15m or 7d, or seconds", example: 7d, oneOf: [{type: string, minLength: 1}, {type: integer, minimum: 1}]}
        refresh_grace: {nullable: true, description: "A duration such as 15m or 7d, or seconds", example: 10s, oneOf: [{type: string, minLength: 1}, {type: integer, minimum: 0}]}
        jwks_uri: {type: string, nullable: true}
        jwks: {type: object, nullable: true}
        require_par: {type: boolean, nullable: true}
        require_dpop: {type: boolean, nullable: true}
        profile: {type: string, nullable: true, enum: [fapi2, "", null]}
        serves: {type: array, nullable: true, items: {type: string, minLength: 1}}
        blocked: {type: boolean, nullable: true, description: All that can be changed of a self-registered client}
        source: {nullable: true, description: "Ignored, so that a Client can be sent back"}
        created_at: {nullable: true, description: "Ignored, so that a Client can be sent back"}
    Client:
      type: object
      required: [id, name, confidential, first_party, skip_consent, grants, scopes, audiences, allow, claims, redirect_uris, post_logout_redirect_uris, backchannel_logout_uri, allow_http, access_token_alg, access_token_type, id_token_alg, access_ttl, refresh_ttl, refresh_grace, jwks_uri, jwks, require_par, require_dpop, profile, serves, blocked, source, created_at]
      properties:
        id: {type: string}
        name: {type: string}
        confidential: {type: boolean}
        first_party: {type: boolean}
        skip_consent: {type: boolean}
        grants: {type: array, items: {type: string}}
        scopes: {type: array, items: {type: string}}
        audiences: {type: array, items: {type: string}}
        allow: {$ref: "#/components/schemas/Allow"}
        claims: {type: object}
        redirect_uris: {type: array, items: {type: string}}
        post_logout_redirect_uris: {type: array, items: {type: string}}
        backchannel_logout_uri: {type: string}
        allow_http: {type: boolean}
        access_token_alg: {type: string}
        access_token_type: {type: string}
        id_token_alg: {type: string}
        access_ttl: {type: string}
        refresh_ttl: {type: string}
        refresh_grace: {type: string, nullable: true}
        jwks_uri: {type: string}
        jwks: {type: object, nullable: true}
        require_par: {type: boolean}
        require_dpop: {type: boolean}
        profile: {type: string}
        serves: {type: array, items: {type: string}}
        blocked: {type: boolean}
        source: {type: string, enum: [config, admin, registered, document]}
        secret: {type: string}
        created_at: {type: string, format: date-time, nullable: true}
    ClientList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Client"}}
        next_cursor: {type: string, nullable: true}
    Webhook:
      type: object
      required: [id, configured, url, events, backlog, failing, last_delivered_at, last_failure, given_up, last_given_up_at]
      properties:
        id: {type: string}
        configured: {type: boolean, description: False for the backlog of an id that has left the config}
        url: {type: string, description: Without its credentials and query}
        events: {type: array, items: {type: string}}
        backlog: {type: integer}
        failing: {type: boolean, description: The latest attempt failed}
        last_delivered_at: {type: string, format: date-time, nullable: true}
        last_failure: {$ref: "#/components/schemas/WebhookFailure"}
        given_up: {type: integer}
        last_given_up_at: {type: string, format: date-time, nullable: true}
    WebhookList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Webhook"}}
        next_cursor: {type: string, nullable: true}
    WebhookFailure:
      type: object
      nullable: true
      required: [at, error]
      properties:
        at: {type: string, format: date-time}
        error: {type: string}
    WebhookTest:
      type: object
      required: [id, delivered, failure]
      properties:
        id: {type: string, description: The webhook-id that was sent}
        delivered: {type: boolean}
        failure: {$ref: "#/components/schemas/WebhookFailure"}
