# The messages of the sign-in pages, the account pages and mail. Each is plain text, on one line.
# A {placeholder} stands for a value. A message with {count} may have plural forms: zero, one, two, few, many and other.

# On many pages
common.optional: (optional) # after a field's label
common.or: or # between two ways to sign in
common.continue: Continue
common.cancel: Cancel
common.save: Save
common.back: Back
common.rename: Rename
common.remove: Remove
common.next_page: Next page
common.sign_out: Sign out
common.back_to_sign_in: Back to sign in
common.check_mail: Check your mail # a heading
common.signed_in_as: Signed in as {user}.
common.not_you: Not you? # a link to sign in as someone else
common.destination: to continue to {app} # under a heading such as "Sign in"; it may be a sentence of its own
common.language: Language
common.page_title: "{title} · {brand}"
links.terms: Terms # these three are at the foot of pages and mail
links.privacy: Privacy
links.support: Support
join.sentences: "{first} {second}" # two sentences in a row
join.or: "{first} or {second}"
join.label: "{label}:" # before a link, in mail

# Labels of fields
field.email: Email
field.login: Email or username
field.username: Username
field.username_rule: 3 to 64 letters (a-z), digits, dots, hyphens or underscores.
field.name: Name # of a person
field.organization: Organization
field.code: Code
field.password: Password
field.new_password: New password
field.current_password: Current password

# Dates and durations
time.date: "{day} {month} {year}"
time.moment: "{date}, {time} UTC" # time is such as 15:04
time.seconds: # the four durations stand for {wait} in other messages
  one: "{count} second"
  other: "{count} seconds"
time.minutes:
  one: "{count} minute"
  other: "{count} minutes"
time.hours:
  one: "{count} hour"
  other: "{count} hours"
time.days:
  one: "{count} day"
  other: "{count} days"
month.1: Jan
month.2: Feb
month.3: Mar
month.4: Apr
month.5: May
month.6: Jun
month.7: Jul
month.8: Aug
month.9: Sep
month.10: Oct
month.11: Nov
month.12: Dec

# Roles in an organization
role.admin: admin
role.member: member
role.viewer: viewer

# Names of apps and devices
app.unnamed: The app # the operator's own, when it has no name
app.this: This app # stands for {app} in error.needs_*
app.quoted_name: "“{name}”"
app.unchecked_name: "“{name}” (name not checked)"
device.browser_on_system: "{browser} on {system}" # Firefox on Windows
device.unknown: Another device

# The start page
home.title: Welcome
home.text: Sign in once here, for every app that uses {brand}.
home.signed_in: You are signed in as {user}.
home.unverified: Your address is not verified yet. Open the link in our mail, or send a new one from your account.
home.account: Your account
home.developers: For developers
home.discovery: Discovery # OpenID Connect's document

# Signing in
login.title: Sign in
login.submit: Sign in
login.again: That change needs a recent sign-in. Sign in again, and then repeat it.
login.passkey: Sign in with a passkey
login.mail_code: Email me a code
login.provider: Continue with {provider}
login.forgot: Forgot your password?
login.new_here: New here? # before login.register
login.register: Create an account
code.title: Enter your code
code.hint: Six digits from your authenticator app, or a recovery code.
code.confirm_hint: From your authenticator app, or a recovery code.
code.submit: Verify
mailed_code.sent: A code is on its way to {email}.
mailed_code.resent: A new code is on its way to {email}. Use that one, and not the earlier.
mailed_code.hint: The eight digits in the newest mail.
mailed_code.resend: Send a new code

# Signing up
register.title: Create your account
register.invited: You are invited to join {organization}, with the role {role}.
register.invited_by_staff: You are invited to {brand}.
register.invited_as_staff: You are invited to {brand}, with the role {role}. # MODERATOR, ADMIN or OPERATOR
register.email_hint: Without one, you cannot reset a forgotten password. # under the optional address
register.agree_both: By creating an account, you agree to the {terms} and acknowledge the {privacy}.
register.agree_terms: By creating an account, you agree to the {terms}.
register.agree_privacy: By creating an account, you acknowledge the {privacy}.
register.terms: terms of service # this and the next are the links in those sentences
register.privacy: privacy policy
register.submit: Create account
register.have_account: Already have an account? # before login.submit

# Passwords
password.length:
  one: At least {count} character.
  other: At least {count} characters.
password.length_and_classes:
  one: At least {count} character, with upper and lower case, a digit and a symbol.
  other: At least {count} characters, with upper and lower case, a digit and a symbol.
password.not_common: Not a common password, a simple pattern, or your own address or username. # follows the length
password.show: Show password
password.hide: Hide password
password.heading: Password
password.none: You have no password yet.
password.set: Set password
password.change: Change password
password.saved: Your password is set, and your other devices are signed out.
forgot.title: Reset your password
forgot.text: Enter your address, and we will send you a link.
forgot.submit: Send link
forgot.sent: If {email} has an account, a link to choose a new password is on its way.
reset.title: Choose a new password
reset.account: Account # the label of the address
reset.done_title: Password changed
reset.done_text: Your new password is set, and every device has been signed out.
reset.ready_title: Your account is ready # after a first password
reset.ready_text: You can now sign in with your address and this password.

# Links in mail
verify.title: Verify your address
verify.made_on_device: An account with the address {email} was made on {when} from {device}.
verify.made_unknown: An account with the address {email} was made on {when} from an unknown device.
verify.made_by_staff: An account with the address {email} was made on {when} by an administrator.
verify.only_yours: Verify it only if that account is yours.
verify.already: The address is verified.
verify.submit: Verify address
verify.disown: This was not me
verify.done_title: Address verified
verify.done_text: Thank you. You can close this page and go back to the app.
verify.freed_title: Your address is free # no account has it now
verify.freed_text: Your address was taken off that account, and whoever made it has been signed out.
verify.register: Create your own account
new_address.title: Confirm your new address
new_address.text: Your account will use {email} from now on.
new_address.submit: Confirm address
new_address.sign_in_text: To use {email}, sign in to the account that asked for it, with that account's present address. If you did not ask for this, close this page.
new_address.sign_in: Sign in to confirm
new_address.done_title: Address changed
new_address.done_text: Use the new address the next time that you sign in.
invitation.title: Join {organization}
invitation.text: You are invited as {email}, with the role {role}.
invitation.accept: Accept invitation
invitation.sign_in: Sign in to accept
invitation.joined_title: You have joined {organization}
invitation.joined_text: You can close this page and go to the app.

# Letting an app in. Each consent.* and scope.* after the two introductions is an item in their list
consent.title: Allow {app}?
consent.device_title: Connect {app}?
consent.device_warning: Go on only if you started this yourself, and your device shows {code}.
consent.allow: Allow
consent.deny: Deny
consent.returning: Returning to the app
consent.intro: "{app} will be able to:"
consent.intro_unchecked: "It will be able to:"
consent.identity: Know who you are, with your role and organization
consent.full_access: Have full access to your account, and act as you until you sign it out
consent.manage: See and change your profile, manage your organizations, and sign your other devices out
consent.staff: Manage other people’s accounts, with your role {role}
consent.use_resource: Use {name} on your behalf
consent.use_scope: Use “{name}” on your behalf
scope.openid: Know who you are
scope.profile: See your name, username and picture
scope.email: See your email address
scope.offline_access: Keep this access while you are away
scope.groups: See which groups you are in
scope.roles: See your role, and your role in your organization
unchecked.warning: "Nobody has checked this app’s name: it chose that itself. Go on only if you started this, and trust what is below."
unchecked.described_by: Described by # a label, above the host that publishes the app's description
unchecked.goes_to: Access goes to # a label, above a host or one of the next two
unchecked.scheme: Whichever app on this device opens {scheme} links
unchecked.loopback: Whichever app on this device listens at {host}
connect.title: Connect a device
connect.text: Enter the code that your device shows.
connect.done_title: Device connected
connect.done_text: You can close this page and go back to your device.
connect.declined_title: Request declined
connect.declined_text: The device was given no access.

# When an app needs more of a user. need is one of the sentences error.needs_*
access.title: You do not have access
access.ask: Ask an administrator for access to {app}, or use another account.
access.verify: "{need} Open the link in our mail to {email}, and then continue. If you have no such mail, send a new link."
access.new_link: Send a new link
access.link_sent: A link is on its way to {email}. Open it, and then come back to this page.
access.add_address_title: Add an email address
access.add_address: "{need} Add one to your account, confirm it, and then come back to this page."
access.open_account: Open your account
access.set_up_title: Set up a second factor
access.set_up: "{need} You need an authenticator app, and it takes about a minute."
access.passkey_title: Sign in with your passkey
access.passkey: "{need} Your passkey counts as one."
access.again: Sign in again
access.back_to_app: Back to the app
access.unchanged: Nothing was changed.
access.go_back: Go back

# Signing out
logout.title: Sign out?
logout.text: This also signs you out of the apps that you opened in this browser.
logout.done_title: You are signed out
logout.done_text: This browser is signed out of {brand} and of the apps that it opened.
logout.not_signed_in: This browser is not signed in to {brand}. If an app still is, sign in and end it under Devices in your account.
logout.again: Sign in again

# Headings of the error page, and the rest of it
failed.title: That did not work
failed.not_found: Page not found
failed.link: This link no longer works
failed.forbidden: Not allowed
failed.invitation: This invitation no longer works
failed.invitation_expired: This invitation has expired
failed.rate_limited: Too many requests
failed.unavailable: Back in a moment
failed.internal: Something went wrong
failed.home: Go to the start page
failed.support: Contact support
failed.quote: If you ask for help, quote {id}

# The account: Profile
account.area: Account
account.console: Admin console
profile.title: Profile
profile.about: About you
profile.picture: Picture URL
profile.language_hint: For these pages, and the mail that we send you.
profile.browser_language: Same as the browser
profile.saved: Your profile is saved.
profile.address: Email address
profile.verified: verified # a badge beside the address
profile.unverified: not verified
profile.send_link: Send a link
profile.link_sent: A link is on its way.
profile.no_address: You have none. # no address
profile.no_address_no_reset: You have none, so you cannot reset a forgotten password.
profile.new_address: New address
profile.change_address: Change address
profile.change_sent: A link is on its way to the new address. Nothing changes until you confirm it.
profile.data_heading: Your data
profile.data_hint: One JSON file with your profile, organizations, devices, apps and activity. Nothing in it can be used to sign in.
profile.download: Download your data
profile.delete_heading: Delete your account
profile.delete_hint: Removes your account for good, and signs you out everywhere.
profile.delete: Delete account
profile.delete_title: Delete your account?
profile.delete_text: This cannot be undone. Organizations with no other member are deleted too.
profile.deleted_title: Account deleted
profile.deleted_text: Your account is gone, and every device has been signed out.

# The account: Security
security.title: Security
totp.heading: Second factor
totp.is_on: "on" # a badge
totp.in_use: "Signing in takes a code from your authenticator app. Recovery codes left: {count}."
totp.why_password: With a code from an authenticator app, a stolen password is not enough to sign in.
totp.why_mailbox: With a code from an authenticator app, a stolen mailbox or linked account is not enough to sign in.
totp.must_keep: Your account must have a second factor. To replace this one, add a passkey first, or ask an administrator.
totp.set_up: Set up an authenticator app
totp.scan: Scan this with your authenticator app, or {link}.
totp.open_app: open it in an app on this device # the link in totp.scan
totp.qr: QR code that holds the key below
totp.key: "Or type the key:"
totp.first_code: The six digits that the app shows now. Turning it on signs your other devices out.
totp.submit: Turn on
totp.off: Turn off
totp.off_title: Turn off your second factor?
totp.off_text: Signing in will then take no code from your authenticator app.
totp.removed: Your second factor is removed.
recovery.title: Save your recovery codes
recovery.text: "If you lose your authenticator app, each of these signs you in once. Keep them somewhere safe: they are not shown again, and any earlier ones no longer work."
recovery.saved: I have saved them
recovery.new: New recovery codes
recovery.replace_title: Replace your recovery codes?
recovery.replace_text: The ones that you have now stop working.
recovery.replace: Replace codes
passkeys.heading: Passkeys
passkeys.why: Sign in with your fingerprint, face or security key, and type nothing.
passkeys.add: Add a passkey
passkeys.name: Name
passkeys.name_hint: To tell it from your others, such as “Work laptop”.
passkeys.create: Create passkey
passkeys.added: Your passkey is added.
passkeys.added_on: Added {date}
passkeys.last_used: last used {when}
passkeys.unused: not used yet
passkeys.synced: synced
passkeys.name_of: Name of the passkey {name} # this and the next two are for screen readers
passkeys.rename_one: Rename {name}
passkeys.remove_one: Remove {name}
passkeys.renamed: The passkey is renamed.
passkeys.remove_title: Remove this passkey?
passkeys.remove_text: "“{name}” will no longer sign you in."
passkeys.remove_confirm: Remove passkey
passkeys.removed: The passkey is removed.
passkeys.unsupported: Passkeys need a recent browser with JavaScript turned on.
passkeys.duplicate: This device has a passkey for your account already.
passkeys.cancelled: No passkey was used. Try again when you are ready.
passkeys.failed: The passkey could not be used just now. Try again shortly.
providers.heading: Linked accounts
providers.linked: Linked
providers.not_linked: Not linked
providers.link: Link # a verb
providers.unlink: Unlink
providers.link_one: Link {provider} # this and the next are for screen readers
providers.unlink_one: Unlink {provider}
providers.linked_notice: The account is linked. You can now sign in with it.
providers.unlink_title: Unlink this account?
providers.unlink_text: You will no longer be able to sign in with it.
providers.unlink_text_groups: You will no longer be able to sign in with it. If you have groups through it, you lose them and are signed out everywhere.
providers.unlinked: The account is unlinked.

# The account: Devices and Apps
devices.title: Devices
devices.signed_in: "{device} is signed in to {app}."
devices.signed_in_unnamed: "{device} is signed in to the app."
devices.this_browser: this browser # a badge
devices.since: It signed in on {when}.
devices.since_from: It signed in on {when}, from the IP address {ip}.
devices.last_active: It was last active on {when}.
devices.sign_out_one: Sign out {device} # for screen readers
devices.signed_out: That device is signed out.
devices.everywhere: Sign out everywhere
devices.everywhere_title: Sign out everywhere?
devices.everywhere_text: Every device and app is signed out, this one too.
apps.tab: Apps
apps.title: Authorized apps
apps.none: You have not let any other company’s app use your account.
apps.unchecked: name not checked # a badge
apps.on_device: An app on one of your devices
apps.uses: uses {name} # the name of an API
apps.allowed_on: Allowed {when}
apps.last_active: last active {when}
apps.idle: not signed in now
apps.withdraw: Withdraw
apps.withdraw_one: Withdraw {app} # for screen readers
apps.withdraw_title: Withdraw access?
apps.withdraw_text: "{app} is signed out, and must ask you again."
apps.withdraw_confirm: Withdraw access
apps.withdrawn: The app no longer has access.

# The account: Organizations
organizations.title: Organizations
organizations.none: You are in no organization. Create one, or ask for an invitation.
organizations.summary: "Members: {members} · plan: {plan}"
organizations.new: New organization
organizations.create: Create organization
organizations.created: The organization is created.
organization.name: Name
organization.summary: "Plan: {plan} · members: {members} · your role: {role}"
organization.summary_seats: "Plan: {plan} · members: {members} of {seats} · your role: {role}"
organization.members: Members
organization.you: you # a badge
organization.role: Role
organization.role_of: Role of {member} # this and the next two are for screen readers
organization.save_role_of: Save the role of {member}
organization.remove_one: Remove {member}
organization.role_changed: The role is changed.
organization.remove_title: Remove this member?
organization.remove_text: "{member} loses access at once, and needs a new invitation to come back."
organization.remove_confirm: Remove member
organization.removed: The member is removed.
organization.leave: Leave
organization.leave_title: Leave this organization?
organization.leave_text: You need a new invitation to come back. If you are its only member, it is deleted.
organization.left: You have left the organization.
organization.invitations: Invitations
organization.invited_as: As {role} · expires {date}
organization.invite: Invite
organization.invited: The invitation is on its way.
organization.withdraw: Withdraw
organization.withdraw_one: Withdraw the invitation of {email} # for screen readers
organization.withdrawn: The invitation is withdrawn.
organization.settings: Settings
organization.renamed: The organization is renamed.
organization.delete: Delete organization
organization.delete_title: Delete this organization?
organization.delete_text: This cannot be undone. Its members are signed out of the apps that use it.
organization.deleted: The organization is deleted.

# The account: Activity. Each event.* is named for a type in the audit log
activity.tab: Activity
activity.title: Recent activity
activity.none: Nothing has happened lately.
activity.from: This came from {device}, at the IP address {ip}.
activity.from_ip: This came from the IP address {ip}.
activity.other: Something else was recorded for your account.
event.login.succeeded: You signed in.
event.login.failed: An attempt to sign in failed.
event.login.locked: Signing in was locked for a while, after too many wrong attempts.
event.login.challenged: A sign-in was asked for your second factor.
event.login.reauthenticated: You confirmed your password.
event.refresh.reused: A device was signed out, because its token was used twice.
event.refresh.ahead_of_database: A device had newer data than our restored records.
event.session.ended: A device was signed out.
event.session.ended_all: Your devices were signed out.
event.client.authorized: You signed in to an app.
event.code.reused: An app was signed out, because its code was used twice.
event.consent.given: You allowed an app to use your account.
event.consent.withdrawn: An app’s access to your account was withdrawn.
event.identity.linked: Another account was linked to yours.
event.identity.unlinked: A linked account was removed.
event.mfa.enabled: You added a second factor.
event.mfa.disabled: You removed your second factor.
event.mfa.reset: An administrator reset your second factor.
event.mfa.recovery_codes_replaced: You replaced your recovery codes.
event.mfa.recovery_code_used: One of your recovery codes was used.
event.passkey.added: You added a passkey.
event.passkey.removed: A passkey was removed.
event.user.created: Your account was created.
event.user.updated: Your profile was changed.
event.user.claimed: Your account was secured, and its earlier ways to sign in were removed.
event.user.unlocked: An administrator unlocked your account.
event.user.banned: Your account was banned.
event.user.unbanned: The ban on your account was lifted.
event.user.suspended: Your account was suspended.
event.user.reactivated: Your account was reactivated.
event.user.role_changed: Your role was changed.
event.user.password_changed: Your password was changed.
event.user.password_reset: Your password was reset.
event.user.password_reset_sent: An administrator sent you a link to reset your password.
event.user.email_change_requested: You asked to change your email address.
event.user.email_changed: Your email address was changed.
event.user.email_disowned: The owner of the email address took it off your account.
event.user.email_verified: Your email address was verified.
event.user.data_exported: You downloaded your data.
event.group.member_added: You were added to a group.
event.group.member_removed: You were removed from a group.
event.org.created: You created an organization.
event.org.member_added: You joined an organization.
event.org.member_removed: Your membership of an organization ended.
event.org.member_role_changed: Your role in an organization was changed.

# What is wrong with one field, shown under it. In English each starts with "This", which the API replaces with the field's name.
invalid.required: This is required.
invalid.too_long:
  one: This must be at most {count} character.
  other: This must be at most {count} characters.
invalid.too_short: # a password
  one: This must be at least {count} character.
  other: This must be at least {count} characters.
invalid.password_classes: This must have an upper-case letter, a lower-case letter, a digit and a special character.
invalid.password_common: This is too common or too easy to guess. # a password
invalid.username: This must be 3 to 64 letters (a-z), digits, '.', '_' or '-'.
invalid.not_text: This must be UTF-8 text without NUL.
invalid.not_one_line: This must be one line of text, without control characters.
invalid.url: This must be an http or https URL.
invalid.email: This must be an address such as ada@example.com.
invalid.email_too_long: This is too long for an address.
invalid.email_unchanged: This is your address already.
invalid.locale: This must be a language tag such as de or pt-BR.
invalid.organization_needed: This is required, unless you have an invitation.
invalid.organization_invited: This cannot be given together with an invitation.
invalid.member_role: This must be admin, member or viewer.
invalid.member_already: This belongs to someone who is already a member. # an address

# Errors in signing in and up
error.wrong_login: The login or password is wrong.
error.wrong_password: The password is wrong.
error.attempts_left: # follows a wrong password or code
  one: "{count} attempt is left before a temporary lock."
  other: "{count} attempts are left before a temporary lock."
error.last_attempt: That was the last attempt for now.
error.locked: Too many wrong attempts. Try again in {wait}. # wait is such as "15 minutes"
error.rate_limited: Too many requests. Try again in {wait}.
error.banned_until: This account is banned until {when}.
error.banned: This account is banned.
error.suspended: This account is suspended.
error.passwords_off: Passwords are turned off here. Sign in another way.
error.signup_by_invitation: Sign-up is by invitation only.
error.signup_closed: Sign-up is closed.
error.signup_not_open: Sign-up is not open. Ask an administrator for an account or an invitation.
error.email_taken: An account with this address already exists.
error.username_taken: An account with this username already exists.
error.address_unverified: An account with this address exists, but the address was never verified. Sign in to it another way, and then verify the address.
error.verify_first: Verify your email address first.
error.link_invalid: This link is not valid. It may have expired or been used; ask for a new one.
error.link_signed_out: This link is not valid, because the device that asked for it has been signed out. Ask for a new one.
error.verified_since_reset: This address has been verified since. To take its account over, reset the password.
error.verified_since_sign_in: This address has been verified since. To take its account over, sign in with the address.
error.mailed_codes_off: Signing in with a mailed code is not turned on here.
error.mailed_code_gone: This code has expired, or has been used or tried too often. Ask for a new one.
error.mailed_code_wrong: The code is wrong.
error.mailed_code_last: The code is wrong, and that was the last try. Ask for a new one.
error.needs_recent_login: This needs a login from the last ten minutes. Sign in again, or reauthenticate.
error.only_way_set_password: This is your only way to sign in. Set a password first.
error.only_way_add_another: This is your only way to sign in. Add another first.
error.last_operator: This is the last active OPERATOR. Make another user an OPERATOR first. # OPERATOR is the name of a role, and stays
error.no_session: You have no such session.

# Errors with second factors and passkeys
error.code_wrong: The code is wrong, or has been used.
error.challenge_gone: This sign-in has expired or is finished. Sign in again.
error.no_factor: This account has no second factor.
error.enrollment_gone: No second factor is being set up in this session, or that has expired. Start again.
error.factor_already: This account has a second factor. Remove it before setting up another.
error.use_passkey: This account has a passkey. Sign in with it, and then make this change.
error.factor_needed: Your account must have a second factor. Add an authenticator app or a passkey to take this one's place, or ask an administrator to reset it.
error.passkey_adding_gone: Adding this passkey took too long, or is finished. Start again.
error.passkey_limit:
  one: An account can have {count} passkey. Remove one first.
  other: An account can have {count} passkeys. Remove one first.
error.passkey_taken: That passkey is registered already.
error.passkey_login_gone: This sign-in took too long, or is finished. Try again.
error.passkey_unknown: That passkey does not work here. It may have been removed from the account.
error.passkeys_off: Passkeys need an issuer with a host name, not an IP address.

# Errors with providers, such as Google
error.no_provider: There is no such provider.
error.attempt_gone: This sign-in has expired, was already finished, or was started in another browser. Start again.
error.provider_declined: The sign-in was declined at {provider}.
error.provider_domain: That {provider} account has no verified address in an allowed domain.
error.provider_group: That {provider} account is not in an allowed group.
error.provider_tenant: That {provider} account is not in an allowed organization.
error.provider_failed: The sign-in at {provider} failed. Try again.
error.provider_down: "{provider} cannot be reached. Try again shortly, or sign in another way."
error.provider_no_address: The provider gave no usable email address, so no account was made. Add and verify one there, and try again.
error.provider_address_taken: An account with this address already exists. Sign in to it another way, and then link this provider.
error.identity_taken: That account is linked to another user.
error.not_linked: That provider is not linked to your account.

# Errors with apps. client_id and its like are the protocol's names, and stay
error.needs_factor: "{app} needs a sign-in with a second factor."
error.account_needs_factor: Your account needs a sign-in with a second factor.
error.needs_group: "{app} needs membership of the group {groups}." # groups is such as "staff or support"
error.needs_role: "{app} needs the role {role} or higher."
error.needs_address: "{app} needs a verified email address."
error.request_expired: This sign-in has expired. Go back to the app and start again.
error.pushed_request_gone: "This sign-in has expired or is finished: its request_uri is no longer good. Go back to the app and start again."
error.app_unknown: "The app that sent you here is not known: its client_id is missing, or is not that of any client."
error.redirect_unknown: The app's redirect_uri is missing or is not among its redirect_uris, so you were not sent back to it.
error.logout_redirect_unknown: The app's post_logout_redirect_uri is not among its post_logout_redirect_uris, so nothing was done.
error.app_blocked: This app has been blocked by an administrator.
error.app_gone: The client no longer exists.
error.documents_busy: Too many documents of new apps are being fetched. Try again shortly.
error.no_consent: You have not allowed that client anything.
error.user_code_wrong: That code is wrong or has expired. Check it against your device.

# Errors with organizations
error.not_a_member: You are in no such organization.
error.admins_only: Only an admin of the organization can do this.
error.organization_limit: You have created as many organizations as one user may ({most}). Delete one of them first.
error.seats_used:
  one: The organization has used the {count} seat of its plan.
  other: The organization has used all {count} seats of its plan.
error.last_admin: "“{organization}” would be left without an admin. Make another member an admin first, or delete the organization."
error.invitation_invalid: This invitation is not valid. It may have been used, replaced or withdrawn.
error.invitation_expired: This invitation has expired. Ask for a new one.
error.invitation_other_address: This invitation is for another address.

# Other errors
error.form_foreign: This form came from another site, so nothing was done.
error.form_expired: This form had expired, so nothing was done. Check that cookies are allowed, and try again.
error.no_route: There is nothing at this address.
error.form_address: This address only takes a form, and cannot be opened by itself.
error.too_large: The request body is larger than 64 KiB.
error.no_record: There is no such record.
error.internal: Something went wrong on our side.
error.unavailable: The service is unavailable. Try again shortly.
error.not_accepted: What you entered was not accepted. # comes before an invalid.* whose field is not on the page
error.for_developers: The request could not be carried out. If you ask for help, pass on the technical details. # stands for an error that only a developer can mend
error.details: Technical details # opens the English text of such an error
error.no_language: That language is not on offer.

# Mail. brand is the name in the config. Leave a space on each side of {url}, and no mark after it, so that it stays a link
mail.link_lasts: The link works for {wait}.
mail.not_you_reset: If this was not you, reset your password now and check your account's sign-in methods.
mail.not_you_sign_out: If this was not you, sign your other devices out now and check your account's sign-in methods, at {url}
mail.verify.subject: Verify your email address
mail.verify.body: Confirm that this address belongs to your {brand} account.
mail.verify.button: Verify address
mail.verify.disown: If you did not sign up, open the link and choose “{button}”. That frees your address.
mail.verify.not_you: If you did not sign up, do not confirm.
mail.verify.take_back: To take the address back, reset the password at {url}
mail.reset.subject: Reset your password
mail.reset.body: Someone asked to reset the password of your {brand} account.
mail.reset.button: Choose a new password
mail.reset.footer: "If that was not you, ignore this message: your password stays as it is."
mail.code.subject: Your sign-in code
mail.code.body: Type this code where you asked for it, to sign in to {brand}.
mail.code.footer: It works once, for {wait}. Give it to nobody. If you did not ask for it, ignore this message.
mail.change_email.subject: Confirm your new email address
mail.change_email.body: Confirm that you want to use this address for your {brand} account.
mail.change_email.button: Confirm address
mail.change_email.footer: If you did not ask for this, ignore this message.
mail.email_change_asked.subject: A change of your email address was requested
mail.email_change_asked.body: Someone who is signed in to your {brand} account asked to move it to {email}. Nothing changes until that address confirms.
mail.email_change_asked.reset: If this was not you, reset your password now at {url} to cancel the change and sign them out.
mail.email_change_asked.sign_out: If this was not you, sign your other devices out now at {url} to cancel the change.
mail.email_changed.subject: Your email address was changed
mail.email_changed.body: Your {brand} account now uses {email} instead of this address.
mail.email_changed.footer: If this was not you, contact the service's support at once.
mail.invite.subject: You are invited to join {organization}
mail.invite.body: "{inviter} invited you to join “{organization}” on {brand}, with the role {role}."
mail.invite.body_from_staff: An administrator invited you to join “{organization}” on {brand}, with the role {role}.
mail.invite.button: View invitation
mail.invite.footer: If you do not want to join, ignore this message.
mail.user_invite.subject: You are invited to {brand}
mail.user_invite.body: An administrator invited you to create an account on {brand}.
mail.user_invite.body_with_role: An administrator invited you to create an account on {brand}, with the role {role}. # MODERATOR, ADMIN or OPERATOR
mail.user_invite.button: Create your account
mail.user_invite.footer: If you do not want an account, ignore this message.
mail.welcome.subject: Welcome to {brand}
mail.welcome.body: An administrator made an account on {brand} for you, with this address.
mail.welcome.choose_password: Choose your password
mail.welcome.sign_in: Sign in
mail.welcome.footer: If you did not expect it, ignore this message.
mail.reset_by_staff.body: An administrator sent you this link to choose a new password for your {brand} account.
mail.reset_by_staff.footer: "If you do not need it, ignore this message: your password stays as it is."
mail.address_removed.subject: Your email address was removed from an account
mail.address_removed.body: An administrator gave an account on {brand} another address in place of this one, which no longer signs in or gets its mail.
mail.address_removed.footer: If the account is yours and you did not ask for this, contact the service's support at once. If you have no account there, there is nothing to do.
mail.address_given.body: An administrator changed the address of an account on {brand} to this one. Confirm it if that account is yours.
mail.password_changed.subject: Your password was changed
mail.password_changed.body: The password of your {brand} account was changed, and other devices were signed out. Passkeys and linked accounts still sign in; you can review them at {url}
mail.claimed.subject: Your account was secured
mail.claimed.body: You have just shown for the first time that this address is yours. Anyone could have used it to sign up to {brand} before that, so the earlier password, linked accounts, passkeys and sessions of this account were removed.
mail.claimed.footer: You can add them again in your account settings.
mail.passkey_added.subject: A passkey was added
mail.passkey_added.body: On your {brand} account, a new passkey can now sign in.
mail.passkey_removed.subject: A passkey was removed
mail.passkey_removed.body: On your {brand} account, the passkey “{name}” no longer signs in.
mail.mfa_enabled.subject: A second factor was added
mail.mfa_enabled.body: On your {brand} account, signing in now takes a code from an authenticator app, or a passkey. Other devices were signed out.
mail.mfa_disabled.subject: Your second factor was removed
mail.mfa_disabled.body: On your {brand} account, signing in no longer takes a code.
mail.mfa_reset.subject: Your second factor was reset
mail.mfa_reset.body: On your {brand} account, an administrator removed the second factor, so signing in no longer takes a code.
mail.recovery_codes.subject: Your recovery codes were replaced
mail.recovery_codes.body: On your {brand} account, the earlier recovery codes no longer work.
mail.code_locked.subject: Too many wrong codes
mail.code_locked.body: On your {brand} account, someone got as far as the second factor and gave too many wrong codes. They may have your password, or read your mail.
mail.identity_linked.subject: An account was linked
mail.identity_linked.body: On your {brand} account, an account at {provider} can now sign in.
mail.identity_linked.body_with_email: On your {brand} account, an account at {provider} ({email}) can now sign in.
mail.identity_unlinked.subject: An account was unlinked
mail.identity_unlinked.body: On your {brand} account, {provider} no longer signs in.
