package config

import (
	"strings"
	"testing"
)

func TestABlankConditionIsAnError(t *testing.T) {
	for path, before := range map[string]string{
		"clients[0].allow.":              "clients:\n  - id: app\n    allow:\n      ",
		"resources[0].allow.":            "resources:\n  - id: api\n    allow:\n      ",
		"resources[0].scopes.a.b.allow.": "resources:\n  - id: api\n    scopes:\n      a.b:\n        allow:\n          ",
	} {
		for line, want := range map[string]string{
			`role: "${EMPTY}"`: "role is ${EMPTY}, which is empty", `mfa: ${EMPTY}`: "mfa is ${EMPTY}, which is empty",
			`role: ""`: "role is empty", `role:`: "role is empty", `verified_email:`: "verified_email is empty",
			`groups:`: "groups is empty", `groups: ""`: "groups is empty", `groups: [""]`: "groups[0] is required", `groups: ${EMPTY}`: "groups[0] is required",
		} {
			if _, err := load(t, before+line, "EMPTY="); err == nil || !strings.Contains(err.Error(), path+want) {
				t.Errorf("%s%s\ngave %v\nwant %s", before, line, err, want)
			}
		}
		if c := mustLoad(t, before+"groups: []"); c.AnyRule(func(a *Allow) bool { return !a.IsEmpty() }) {
			t.Errorf("%sgroups: [] keeps someone out", before)
		}
	}
	for _, variable := range []string{"GROUPS=", "GROUPS= , ", "ROLE=", "MFA="} {
		if _, err := load(t, "", "MINTMARK_CLIENTS_APP_ALLOW_"+variable); err == nil || !strings.Contains(err.Error(), "would let everyone in") {
			t.Errorf("%s gave %v", variable, err)
		}
	}
	if _, err := load(t, `mfa: {required_for: "${EMPTY}"}`, "EMPTY="); err == nil || !strings.Contains(err.Error(), "which is empty") {
		t.Errorf("an empty mfa.required_for gave %v", err)
	}
	mustLoad(t, `mfa: {required_for: ""}`)
}
