package console

import (
	"net/url"

	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/server/internal/pages"
)

func clientPath(id string) string { return clientsPath + "/" + url.PathEscape(id) }

func Clients(v *pages.Visit) error {
	list, err := staff(v).Clients(v.Ctx, v.ListPage())
	if err != nil {
		return err
	}
	return renderConsole(v, clientsPath, "clients", "Clients", struct {
		*paging.List[*admin.Client]
		Form clientForm
	}{list, formFor(v, suggested())})
}

// CreateClient answers with the client's page, since its secret cannot wait for a redirect.
func CreateClient(v *pages.Visit) error {
	fields := clientFields(v)
	admin.Set(fields, "id", v.Form.Get("id"))
	admin.Set(fields, "confidential", v.Form.Get("kind") != "public")
	created, err := staff(v).CreateClient(v.Ctx, fields)
	if err != nil {
		return err
	}
	clear(v.Form)
	return showClient(v, created)
}

// copyable is a value that the app's settings need.
type copyable struct{ ID, Label, Value string }

type clientPage struct {
	*admin.Client
	Values, Endpoints []copyable
	Form              clientForm
	// Locked says why the viewer cannot change it, or is nil.
	Locked error
}

func Client(v *pages.Visit) error {
	c, err := staff(v).Client(v.Ctx, v.Param("id"))
	if err != nil {
		return err
	}
	return showClient(v, c)
}

func showClient(v *pages.Visit, c *admin.Client) error {
	if c.SelfRegistered() {
		return renderConsole(v, clientPath(c.ID), "registered", c.Name, c)
	}
	cfg := v.Config()
	p := clientPage{Client: c, Form: formFor(v, c), Locked: staff(v).MayChange(c), Values: []copyable{{"client_id", "Client id", c.ID}}}
	if c.Secret != "" {
		p.Values = append(p.Values, copyable{"client_secret", "Client secret", c.Secret})
	}
	p.Values = append(p.Values, copyable{"issuer", "Issuer", cfg.Issuer}, copyable{"discovery", "Discovery URL", cfg.URL("/.well-known/openid-configuration")})
	p.Endpoints = []copyable{
		{"authorize", "Authorization URL", cfg.URL("/oauth/authorize")}, {"token", "Token URL", cfg.URL("/oauth/token")},
		{"userinfo", "Userinfo URL", cfg.URL("/oauth/userinfo")}, {"jwks", "JWKS URL", cfg.URL("/.well-known/jwks.json")},
		{"logout", "Logout URL", cfg.URL("/oauth/logout")},
	}
	return renderConsole(v, clientPath(c.ID), "client", c.Name, p)
}

func SaveClient(v *pages.Visit) error {
	_, err := staff(v).UpdateClient(v.Ctx, v.Param("id"), clientFields(v))
	return v.Done(clientPath(v.Param("id")), "The client is saved. Its sessions meet the change at their next refresh.", err)
}

// askAboutClient asks only about a change that the viewer may make.
func askAboutClient(v *pages.Visit, title, text, button string, action func(*admin.Client) error) error {
	c, err := staff(v).Client(v.Ctx, v.Param("id"))
	if err != nil {
		return err
	}
	if err := staff(v).MayChange(c); err != nil {
		return err
	}
	return v.Ask(pages.Question{Title: title, Text: c.Name + text, Button: button, Back: clientPath(c.ID)}, func() error { return action(c) })
}

func ReplaceSecret(v *pages.Visit) error {
	now, text := v.Form.Has("now"), " gets a new secret. The present one works for another 24 hours."
	if now {
		text = " gets a new secret. The present one stops working at once, and the app with it until it has the new one."
	}
	return askAboutClient(v, "Replace the secret?", text, "Replace secret", func(c *admin.Client) (err error) {
		if c.Secret, err = staff(v).RotateSecret(v.Ctx, c.ID, now); err != nil {
			return err
		}
		return showClient(v, c)
	})
}

// BlockClient unblocks without asking, since that takes nothing away.
func BlockClient(v *pages.Visit) error {
	set := func(blocked bool, done string) error {
		_, err := staff(v).BlockClient(v.Ctx, v.Param("id"), blocked)
		return v.Done(clientPath(v.Param("id")), done, err)
	}
	if v.Form.Has("unblock") {
		return set(false, "The client can ask users again.")
	}
	return askAboutClient(v, "Block this client?", " is refused from now on, and everyone who uses it is signed out of it.", "Block client", func(*admin.Client) error {
		return set(true, "The client is blocked.")
	})
}

func DeleteClient(v *pages.Visit) error {
	text := " is deleted for good, and everyone who uses it is signed out of it."
	if client.IsSelf(v.Config(), v.Param("id")) {
		text = " is deleted, and everyone who uses it is signed out of it. It can register again, and ask them anew."
	}
	return askAboutClient(v, "Delete this client?", text, "Delete client", func(c *admin.Client) error {
		return v.Done(clientsPath, "The client is deleted.", staff(v).DeleteClient(v.Ctx, c.ID))
	})
}

func isOperator(v *pages.Visit) bool { return staff(v).Require(role.Operator) == nil }
