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

// approval is one part of a consent to a self-registered client. Nobody vouches for such a client, so the user has agreed
// only to what the page showed: this resource, and this site.
type approval struct {
	Serial   int64  `json:"serial"`
	Resource string `json:"resource"`
	// Site is empty for an app on the user's device.
	Site  string `json:"site,omitempty"`
	Scope string `json:"scope"`
}

type approvals []approval

func approvalsIn(consent *storage.Consent) (all approvals) {
	_ = json.Unmarshal([]byte(consent.Approvals), &all) // empty is none
	return all
}

func (all approvals) index(spec session.Spec, resource, site string) int {
	return slices.IndexFunc(all, func(a approval) bool {
		return a.Serial == spec.ClientSerial && a.Resource == resource && a.Site == site
	})
}

func (all approvals) cover(spec session.Spec, redirectURI string) bool {
	for resource := range strings.FieldsSeq(spec.Resources) {
		if i := all.index(spec, resource, client.PlaceOf(redirectURI).Site()); i < 0 || !client.HasAll(all[i].Scope, spec.Scope) {
			return false
		}
	}
	return true
}

// with returns them as they are stored, after the user has agreed to a spec.
func (all approvals) with(spec session.Spec, redirectURI string) string {
	site, resources := client.PlaceOf(redirectURI).Site(), strings.Fields(spec.Resources)
	for _, resource := range resources {
		latest := approval{spec.ClientSerial, resource, site, client.Union("", spec.Scope)}
		if i := all.index(spec, resource, site); i >= 0 {
			latest.Scope = client.Union(all[i].Scope, spec.Scope)
			all = slices.Delete(all, i, i+1)
		}
		all = append(all, latest)
	}
	encoded, _ := json.Marshal(all[max(len(all)-max(maxApprovals, len(resources)), 0):]) // strings and numbers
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
