package audit

// Type names a kind of event. docs/audit.md lists each with its details.
type Type string

const (
	LoginSucceeded  Type = "login.succeeded"
	LoginFailed     Type = "login.failed"
	LoginLocked     Type = "login.locked"
	LoginChallenged Type = "login.challenged"
	Reauthenticated Type = "login.reauthenticated"
	RefreshReused   Type = "refresh.reused"
	RefreshAhead    Type = "refresh.ahead_of_database"
	SessionEnded    Type = "session.ended"
	SessionsEnded   Type = "session.ended_all"

	ClientAuthorized    Type = "client.authorized"
	ClientLocked        Type = "client.locked"
	ClientCreated       Type = "client.created"
	ClientRegistered    Type = "client.registered"
	ClientBlocked       Type = "client.blocked"
	ClientUnblocked     Type = "client.unblocked"
	ClientUpdated       Type = "client.updated"
	ClientDeleted       Type = "client.deleted"
	ClientSecretRotated Type = "client.secret_rotated"
	CodeReused          Type = "code.reused"
	ConsentGiven        Type = "consent.given"
	ConsentWithdrawn    Type = "consent.withdrawn"
	IdentityLinked      Type = "identity.linked"
	IdentityUnlinked    Type = "identity.unlinked"

	MFAEnabled            Type = "mfa.enabled"
	MFADisabled           Type = "mfa.disabled"
	MFAReset              Type = "mfa.reset"
	RecoveryCodesReplaced Type = "mfa.recovery_codes_replaced"
	RecoveryCodeUsed      Type = "mfa.recovery_code_used"
	PasskeyAdded          Type = "passkey.added"
	PasskeyRemoved        Type = "passkey.removed"

	UserCreated      Type = "user.created"
	UsersImported    Type = "user.imported"
	UserUpdated      Type = "user.updated"
	UserDeleted      Type = "user.deleted"
	UserClaimed      Type = "user.claimed"
	UserUnlocked     Type = "user.unlocked"
	UserBanned       Type = "user.banned"
	UserUnbanned     Type = "user.unbanned"
	UserSuspended    Type = "user.suspended"
	UserReactivated  Type = "user.reactivated"
	RoleChanged      Type = "user.role_changed"
	PasswordChanged  Type = "user.password_changed"
	PasswordReset    Type = "user.password_reset"
	EmailChanged     Type = "user.email_changed"
	EmailChangeAsked Type = "user.email_change_requested"
	EmailDisowned    Type = "user.email_disowned"
	EmailVerified    Type = "user.email_verified"

	GroupCreated       Type = "group.created"
	GroupUpdated       Type = "group.updated"
	GroupDeleted       Type = "group.deleted"
	GroupMemberAdded   Type = "group.member_added"
	GroupMemberRemoved Type = "group.member_removed"

	KeyRotated       Type = "key.rotated"
	KeyRotationAsked Type = "key.rotation_asked"
	KeyRevoked       Type = "key.revoked"

	OrgCreated          Type = "org.created"
	OrgRenamed          Type = "org.renamed"
	OrgDeleted          Type = "org.deleted"
	PlanChanged         Type = "org.plan_changed"
	MemberAdded         Type = "org.member_added"
	MemberRemoved       Type = "org.member_removed"
	MemberRoleChanged   Type = "org.member_role_changed"
	InvitationSent      Type = "org.invitation_sent"
	InvitationWithdrawn Type = "org.invitation_withdrawn"
)

// Types lists them all.
func Types() []Type {
	return []Type{
		LoginSucceeded, LoginFailed, LoginLocked, LoginChallenged, Reauthenticated, RefreshReused, RefreshAhead, SessionEnded, SessionsEnded,
		ClientAuthorized, ClientLocked, ClientCreated, ClientUpdated, ClientDeleted, ClientSecretRotated,
		ClientRegistered, ClientBlocked, ClientUnblocked,
		CodeReused, ConsentGiven, ConsentWithdrawn, IdentityLinked, IdentityUnlinked, MFAEnabled,
		MFADisabled, MFAReset, RecoveryCodesReplaced, RecoveryCodeUsed, PasskeyAdded, PasskeyRemoved, UserCreated, UsersImported,
		UserUpdated, UserDeleted, UserClaimed, UserUnlocked, UserBanned, UserUnbanned, UserSuspended,
		UserReactivated, RoleChanged, PasswordChanged, PasswordReset, EmailChangeAsked, EmailChanged, EmailDisowned, EmailVerified,
		GroupCreated, GroupUpdated, GroupDeleted, GroupMemberAdded, GroupMemberRemoved, KeyRotated,
		KeyRotationAsked, KeyRevoked, OrgCreated, OrgRenamed, OrgDeleted, PlanChanged, MemberAdded,
		MemberRemoved, MemberRoleChanged, InvitationSent, InvitationWithdrawn,
	}
}
