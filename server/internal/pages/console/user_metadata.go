package console

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/server/internal/pages"
)

// maxPretty is in bytes. Indenting deeply nested JSON could make more than a form can send back.
const maxPretty = 12 << 10

// prettyMetadata is empty for none. It works on the text, because decoding would round large numbers and sort the names.
func prettyMetadata(u *admin.User) string {
	var pretty bytes.Buffer
	if json.Indent(&pretty, u.AppMetadata, "", "  ") != nil || pretty.String() == "{}" {
		return ""
	}
	if pretty.Len() > maxPretty {
		return string(u.AppMetadata)
	}
	// Saving escapes these again. The first pair keeps an escaped backslash from being taken for the start of one.
	return strings.NewReplacer(`\\`, `\\`, `\u003c`, "<", `\u003e`, ">", `\u0026`, "&").Replace(pretty.String())
}

func (p userPage) Metadata() string { return prettyMetadata(p.User) }

func SaveMetadata(v *pages.Visit) error {
	user, err := editable(v)
	if err != nil {
		return err
	}
	typed, err := typedJSON(v.Form.Get("app_metadata"))
	if err != nil {
		return fault.Invalid("app_metadata", err.Error())
	}
	save := func() error {
		return updateUser(v, "The metadata is saved. Tokens carry it from their next refresh.", admin.Change{AppMetadata: typed, MetadataSeen: v.Form.Get("seen")})
	}
	if stored, err := account.Metadata(typed); err == nil && stored == "" && prettyMetadata(user) != "" {
		return askAbout(v, "Remove all metadata?", "%s loses all of their app_metadata. No copy is kept.", "Remove metadata", save)
	}
	return save()
}

// typedJSON takes blank text for an empty object, and says in which line other text stops being JSON.
func typedJSON(text string) (parsed json.RawMessage, err error) {
	if strings.TrimSpace(text) == "" {
		text = "{}"
	}
	err = json.Unmarshal([]byte(text), &parsed)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + strings.Count(text[:max(syntax.Offset-1, 0)], "\n")
		return nil, fmt.Errorf("is not valid JSON, in line %d: %w", line, syntax)
	}
	return parsed, err
}
