package transfer

import (
	"errors"
	"regexp"
	"strings"

	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/storage"
)

var (
	errGroupsTooLong = errors.New("has names of more than 2 KiB together, which is too much for a token")
	// idRE is a key of another table: a number, a UUID or MongoDB's id.
	idRE = regexp.MustCompile(`^(\d+(\.0)?|[[:xdigit:]]{8}(-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}|[[:xdigit:]]{24})$`)
)

// fillGroups reads the field groups, whose meaning depends on the system. A fault in it makes a record of the plain
// format invalid. Another system's user comes in without the group, since nobody wrote that file for Mintmark.
func (d *draft) fillGroups(r *record) {
	text := r.get("groups")
	if text == "" {
		return
	}
	d.source.ExactGroups = d.format.name == "keycloak" || r.inRealm
	d.source.OptionalGroups = d.format.name != "plain" || r.inRealm
	names, err := splitGroups(text)
	switch {
	case err == nil && len(names) == 0:
	case d.format.name == "django":
		d.note("the field groups has Django's own ids or keys, and was left out; the plain format can carry names")
	case d.format.name == "auth0": // two customers' directories may each have an Admins
		d.note("the field groups is from a connection's own directory, and was left out; the plain format can carry names")
	case err != nil && d.source.OptionalGroups:
		d.note("the field groups was left out, because it " + err.Error())
	case err != nil:
		d.bad.Check("groups", err)
	default:
		d.join(names)
	}
}

// join takes the names in order, each once, for as long as they fit.
func (d *draft) join(names []string) {
	seen, size := map[string]bool{}, 0
	for _, written := range names {
		name, err := d.groupName(written)
		g := storage.Group{Name: name, NameKey: input.GroupKey(name), CreatedAt: d.began}
		identity := g.NameKey
		if d.source.ExactGroups {
			identity = name
		}
		switch {
		case err != nil && d.source.OptionalGroups:
			d.note("the group " + d.name(written) + " was left out, because its name " + err.Error())
		case err != nil:
			d.bad.Add("groups", "has a name that "+err.Error())
			return
		case seen[identity]:
		case size+len(name) <= input.MaxGroupBytes:
			seen[identity], size, d.Groups = true, size+len(name), append(d.Groups, g)
		case d.source.OptionalGroups:
			d.note("some groups were left out, because the user " + errGroupsTooLong.Error())
		default:
			d.bad.Check("groups", errGroupsTooLong)
			return
		}
	}
}

func (d *draft) groupName(written string) (string, error) {
	switch {
	case d.source.ExactGroups:
		return keycloakGroup(written)
	case strings.TrimSpace(written) == "":
		return "", errors.New("must not be empty")
	case d.source.OptionalGroups && idRE.MatchString(written):
		return "", errors.New("looks like an id in another table")
	}
	return input.GroupName(written)
}

// noteGroupsLeftOut tells of the groups that could only be judged against the whole file and the database.
func (r *Report) noteGroupsLeftOut(staged *storage.Import) error {
	counts, err := staged.GroupsLeftOut()
	for name, users := range counts {
		if name == "" {
			name = "…"
		}
		r.Notes["the group "+name+" was left out, because the file or the database has another that differs only in case"] += users
	}
	return err
}
