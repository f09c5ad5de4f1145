package gate

import (
	"errors"
	"net/url"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/role"
)

// Rule is what a proxy asks of a token. Only Audience must be set.
type Rule struct {
	Audience string
	// Scope is space-separated, and all of it is needed.
	Scope       string
	Role, Group string
}

// ParseRule refuses whatever it would otherwise pass over, because a slip in a proxy's config must not open the door.
func ParseRule(params url.Values) (rule Rule, err error) {
	for name, values := range params {
		var problem error
		switch name {
		case "audience":
			rule.Audience = values[0]
		case "scope":
			rule.Scope, problem = scopes(values[0])
		case "role":
			rule.Role, problem = role.Parse(values[0])
		case "group":
			rule.Group, problem = input.GroupName(values[0])
		default:
			return Rule{}, fault.Invalid("query", "may have only audience, scope, role and group")
		}
		switch {
		case len(values) > 1:
			return Rule{}, fault.Invalid(name, "must be given only once")
		case strings.TrimSpace(values[0]) == "":
			return Rule{}, fault.Invalid(name, "must not be empty")
		case problem != nil:
			return Rule{}, fault.Invalid(name, problem.Error())
		}
	}
	if rule.Audience == "" {
		return Rule{}, fault.Invalid("audience", "is required: without it, a token for any other API would pass")
	}
	return rule, nil
}

func scopes(list string) (string, error) {
	if strings.ContainsFunc(list, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) { // RFC 6749 §3.3
		return "", errors.New("must be scopes, separated by spaces")
	}
	return strings.Join(strings.Fields(list), " "), nil
}
