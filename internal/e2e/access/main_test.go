package access

import (
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestMain(m *testing.M) { Main(m) }

const (
	groups  = Admin + "/groups"
	clients = Admin + "/clients"
	orders  = "https://orders.example.com"
	files   = "https://files.example.com"
)

// newGroup returns the group's path.
func newGroup(root *Session, name string, members ...*Session) string {
	path := groups + "/" + root.Post(groups, J{"name": name}).Want(201).Str("id")
	for _, member := range members {
		root.Do("PUT", path+"/members/"+member.ID, nil).Want(200)
	}
	return path
}

// newUser is name@example.com, verified and signed in.
func newUser(c *Client, root *Session, name string) *Session {
	root.Post(Admin+"/users", J{"email": name + "@example.com", "password": Password, "email_verified": true}).Want(201)
	return c.Login(name)
}

func change(root, user *Session, fields J) { root.Do("PATCH", UserPath(user), fields).Want(200) }

func pollDevice(c *Client, started *Response) *Response {
	return c.Post("/oauth/token", F{"grant_type": "urn:ietf:params:oauth:grant-type:device_code", "client_id": "app", "device_code": started.Str("device_code")})
}

func accessClaims(t *testing.T, r *Response) *Response {
	t.Helper()
	return Claims(t, r.Want(200).Str("access_token"))
}
