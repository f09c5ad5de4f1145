package authorize

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// maxApprovals is for one user and client. Past it the oldest is asked for again.
const maxApprovals = 64

// approval is one part of a consent to a client that is not in the config.
type approval struct {
	subject
	Scope string `json:"scope"`
}

// subject is what an approval is for.
type subject struct {
	Serial int64 `json:"serial"`
	// Nobody vouches for a self-registered client, so the user has agreed only to what the page showed: this resource, and
	// this site. Site is empty for an app on the user's device.
	Resource string `json:"resource,omitempty"`
	Site     string `json:"site,omitempty"`
	// An ADMIN can give a stored client a redirect URI of their own, before or after a consent. So the user has agreed only to
	// the one that was in use. It is empty for a device.
	RedirectURI string `json:"redirect_uri,omitempty"`
}

// subjects is empty for a client in the config, whose consent goes by scope alone.
func (s *Service) subjects(spec session.Spec, redirectURI string) (all []subject) {
	switch {
	case client.IsSelf(s.Config(), spec.ClientID):
		for resource := range strings.FieldsSeq(spec.Resources) {
			all = append(all, subject{Serial: spec.ClientSerial, Resource: resource, Site: client.PlaceOf(redirectURI).Site()})
		}
	case spec.ClientSerial != 0:
		all = append(all, subject{Serial: spec.ClientSerial, RedirectURI: client.AnyPort(redirectURI)})
	}
	return all
}

type approvals []approval

func approvalsIn(consent *storage.Consent) (all approvals) {
	_ = json.Unmarshal([]byte(consent.Approvals), &all) // empty is none
	return all
}

func (all approvals) index(of subject) int {
	return slices.IndexFunc(all, func(a approval) bool { return a.subject == of })
}

func (all approvals) cover(subjects []subject, scope string) bool {
	for _, of := range subjects {
		if i := all.index(of); i < 0 || !client.HasAll(all[i].Scope, scope) {
			return false
		}
	}
	return true
}

// with returns them as they are stored, after the user has agreed to a scope.
func (all approvals) with(subjects []subject, scope string) string {
	for _, of := range subjects {
		latest := approval{of, client.Union("", scope)}
		if i := all.index(of); i >= 0 {
			latest.Scope = client.Union(all[i].Scope, scope)
			all = slices.Delete(all, i, i+1)
		}
		all = append(all, latest)
	}
	encoded, _ := json.Marshal(all[max(len(all)-max(maxApprovals, len(subjects)), 0):]) // strings and numbers
	return string(encoded)
}

func (all approvals) summary(clientID string) (hosts, resources []string) {
	var named, reached string
	if client.IsDocumentID(clientID) {
		named = client.PlaceOf(clientID).Host
	}
	for _, a := range all {
		named, reached = client.Union(named, a.Site), client.Union(reached, a.Resource)
	}
	return strings.Fields(named), strings.Fields(reached)
}

// keepClient saves a self-registered client from expiring. Its first approval is when the audit log learns of it.
func (s *Service) keepClient(tx *storage.Tx, spec session.Spec) error {
	c, err := s.Sessions.HoldClient(tx, spec)
	if err != nil {
		return err
	}
	if first, err := tx.KeepRegistration(c.ID, c.Serial()); !first {
		return err
	}
	return s.Audit.Record(tx, audit.ClientRegistered, "", audit.Details{"client_id": c.ID, "name": c.Name})
}
