package languages

import (
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestMain(m *testing.M) { Main(m) }
