// Package event lists the types of audit event, for the settings that choose among them.
package event

import "strings"

// Types has each constant of platform/audit, in the order in which the console offers them.
func Types() []string {
	return strings.Fields(`
		login.succeeded login.failed login.locked login.challenged login.reauthenticated
		refresh.reused refresh.ahead_of_database session.ended session.ended_all
		client.authorized client.locked client.created client.updated client.deleted client.secret_rotated
		client.registered client.blocked client.unblocked
		code.reused consent.given consent.withdrawn identity.linked identity.unlinked
		mfa.enabled mfa.disabled mfa.reset mfa.recovery_codes_replaced mfa.recovery_code_used passkey.added passkey.removed
		user.created user.imported user.updated user.deleted user.claimed user.unlocked user.banned user.unbanned
		user.suspended user.reactivated user.role_changed user.password_changed user.password_reset
		user.email_change_requested user.email_changed user.email_disowned user.email_verified
		user.data_exported user.password_reset_sent user.invited user.invitation_withdrawn
		group.created group.updated group.deleted group.member_added group.member_removed
		key.rotated key.rotation_asked key.revoked
		org.created org.renamed org.deleted org.plan_changed org.member_added org.member_removed org.member_role_changed
		org.invitation_sent org.invitation_withdrawn
		webhook.test audit.exported`)
}
