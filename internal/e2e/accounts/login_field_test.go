package accounts

import (
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestABadLoginIsToldTheRuleOfItsField(t *testing.T) {
	s := Start(t, Setup{DB: SQLite.Ready(t)})
	s.Register("ada", J{"username": "ada"})
	login := func(field, typed string) *Response {
		return s.Post(Auth+"/login", J{field: typed, "password": Password})
	}
	login("email", "ada example.com").Invalid("email").Says("must be an address")
	login("username", "ada example.com").Invalid("username").Says("3 to 64")
	login("email", "ada").Want(200)
}
