package storage

import (
	"cmp"
	"slices"
)

// Account is a user with all that is theirs for good: everything but sessions, tickets and events.
type Account struct {
	User       User
	Identities []Identity
	// TOTPSeeds has one or none.
	TOTPSeeds     []TOTPSeed
	RecoveryCodes []RecoveryCode
	Passkeys      []Passkey
	Consents      []Consent
	// Organizations has one for each membership, in the same order.
	Memberships   []Membership
	Organizations []Organization
	// Groups are in the order of their names. An import finds each by its NameKey, and reads only Name and CreatedAt besides.
	Groups []Group
}

// Accounts lists up to limit accounts whose ids come after one, in order.
func (tx *Tx) Accounts(afterID string, limit int) ([]Account, error) {
	users, err := all[User](tx, selectUser+"id > ? ORDER BY id LIMIT ?", afterID, limit)
	if len(users) == 0 {
		return nil, err
	}
	accounts, byID, ids := make([]Account, len(users)), map[string]*Account{}, make([]string, len(users))
	for i, u := range users {
		accounts[i].User, byID[u.ID], ids[i] = u, &accounts[i], u.ID
	}
	identities, err1 := tx.Identities(ids...)
	for _, row := range identities {
		byID[row.UserID].Identities = append(byID[row.UserID].Identities, row)
	}
	seeds, err2 := tx.TOTPSeeds(ids...)
	for _, row := range seeds {
		byID[row.UserID].TOTPSeeds = []TOTPSeed{row}
	}
	codes, err3 := tx.RecoveryCodes(ids...)
	for _, row := range codes {
		byID[row.UserID].RecoveryCodes = append(byID[row.UserID].RecoveryCodes, row)
	}
	passkeys, err4 := tx.Passkeys(ids...)
	for _, row := range passkeys {
		byID[row.UserID].Passkeys = append(byID[row.UserID].Passkeys, row)
	}
	consents, err5 := all[Consent](tx, "SELECT * FROM mintmark_consents WHERE user_id IN ? ORDER BY client_id", ids)
	for _, row := range consents {
		byID[row.UserID].Consents = append(byID[row.UserID].Consents, row)
	}
	places, err6 := all[struct {
		Affiliation
		UserID string
		UsedAt Time
	}](tx, `SELECT o.*, m.role, m.created_at AS joined_at, m.user_id, m.used_at FROM mintmark_memberships m
		JOIN mintmark_organizations o ON o.id = m.org_id WHERE NOT o.dissolved AND m.user_id IN ? ORDER BY o.id`, ids)
	for _, row := range places {
		a := byID[row.UserID]
		a.Organizations, a.Memberships = append(a.Organizations, row.Organization), append(a.Memberships, Membership{row.ID, row.UserID, row.Role, row.JoinedAt, row.UsedAt})
	}
	groups, err7 := tx.UserGroups(ids...)
	slices.SortFunc(groups, func(a, b UserGroup) int { return cmp.Compare(a.Name, b.Name) })
	for _, row := range groups {
		byID[row.UserID].Groups = append(byID[row.UserID].Groups, row.Group)
	}
	return accounts, cmp.Or(err1, err2, err3, err4, err5, err6, err7)
}
