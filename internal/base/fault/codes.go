package fault

import "strings"

// Code names a kind of failure. Clients branch on these, so they never change.
type Code string

// Codes of the JSON API.
const (
	ValidationFailed         Code = "validation_failed"
	InvalidInvitation        Code = "invalid_invitation"
	InvitationExpired        Code = "invitation_expired"
	InvalidLink              Code = "invalid_link"
	InvalidCredentials       Code = "invalid_credentials"
	InvalidToken             Code = "invalid_token"
	InvalidRefreshToken      Code = "invalid_refresh_token"
	AccountSuspended         Code = "account_suspended"
	AccountBanned            Code = "account_banned"
	MFARequired              Code = "mfa_required"
	MFAEnrollmentRequired    Code = "mfa_enrollment_required"
	NameTaken                Code = "name_taken"
	EmailNotVerified         Code = "email_not_verified"
	SignupClosed             Code = "signup_closed"
	UserLimitReached         Code = "user_limit_reached"
	ReauthenticationRequired Code = "reauthentication_required"
	Forbidden                Code = "forbidden"
	NotFound                 Code = "not_found"
	MethodNotAllowed         Code = "method_not_allowed"
	TooLarge                 Code = "too_large"
	EmailTaken               Code = "email_taken"
	UsernameTaken            Code = "username_taken"
	AccountExists            Code = "account_exists"
	IdentityTaken            Code = "identity_taken"
	LastLoginMethod          Code = "last_login_method"
	LastAdmin                Code = "last_admin"
	MFAAlreadyEnabled        Code = "mfa_already_enabled"
	ProviderError            Code = "provider_error"
	RateLimited              Code = "rate_limited"
	AccountLocked            Code = "account_locked"
	Unavailable              Code = "unavailable"
	Internal                 Code = "internal_error"
)

// Codes of OAuth 2 and OpenID Connect.
const (
	InvalidRequest          Code = "invalid_request"                   // RFC 6749 §5.2
	InvalidClient           Code = "invalid_client"                    // RFC 6749 §5.2
	InvalidGrant            Code = "invalid_grant"                     // RFC 6749 §5.2
	UnauthorizedClient      Code = "unauthorized_client"               // RFC 6749 §5.2
	UnsupportedGrantType    Code = "unsupported_grant_type"            // RFC 6749 §5.2
	InvalidScope            Code = "invalid_scope"                     // RFC 6749 §5.2
	InvalidTarget           Code = "invalid_target"                    // RFC 8707 §2
	AccessDenied            Code = "access_denied"                     // RFC 6749 §4.1.2.1
	UnsupportedResponseType Code = "unsupported_response_type"         // RFC 6749 §4.1.2.1
	InsufficientScope       Code = "insufficient_scope"                // RFC 6750 §3.1
	AuthorizationPending    Code = "authorization_pending"             // RFC 8628 §3.5
	SlowDown                Code = "slow_down"                         // RFC 8628 §3.5
	ExpiredToken            Code = "expired_token"                     // RFC 8628 §3.5
	LoginRequired           Code = "login_required"                    // OpenID Connect Core §3.1.2.6
	ConsentRequired         Code = "consent_required"                  // OpenID Connect Core §3.1.2.6
	InteractionRequired     Code = "interaction_required"              // OpenID Connect Core §3.1.2.6
	UnmetAuthentication     Code = "unmet_authentication_requirements" // RFC 9470 §5
	InvalidDPoPProof        Code = "invalid_dpop_proof"                // RFC 9449 §5
	UseDPoPNonce            Code = "use_dpop_nonce"                    // RFC 9449 §8
	InvalidRedirectURI      Code = "invalid_redirect_uri"              // RFC 7591 §3.2.2
	InvalidClientMetadata   Code = "invalid_client_metadata"           // RFC 7591 §3.2.2
	InvalidRequestURI       Code = "invalid_request_uri"               // OpenID Connect Core §3.1.2.6
	RequestNotSupported     Code = "request_not_supported"             // OpenID Connect Core §3.1.2.6
	RequestURINotSupported  Code = "request_uri_not_supported"         // OpenID Connect Core §3.1.2.6
)

// NotAllowed is a refusal by a rule. No client sees it: the token endpoint says invalid_grant, and the rest access_denied.
const NotAllowed Code = "not_allowed"

// OAuth returns the code under the name that OAuth has for it, if it has one.
func (c Code) OAuth() Code {
	switch c {
	case ValidationFailed, TooLarge, MethodNotAllowed, NotFound:
		return InvalidRequest
	case NotAllowed:
		return AccessDenied
	case Unavailable:
		return "temporarily_unavailable"
	case Internal:
		return "server_error"
	}
	return c
}

// OAuthDescription is the detail in the characters that RFC 6749 allows in error_description.
func (e *Error) OAuthDescription() string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' || r == '"' || r == '\\' {
			return '?'
		}
		return r
	}, e.Detail)
}
