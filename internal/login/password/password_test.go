package password

import (
	"strings"
	"testing"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
)

var cheap = config.Argon2{MemoryKiB: 64, Iterations: 1, Parallelism: 1}

func TestPolicy(t *testing.T) {
	policy := config.Password{MinLength: 12}
	for _, good := range []string{
		"StrongP@ssw0rd", "SecurePassword123!", "TestPassword123!", "SecurePass123!", "securePassword123",
		"correct horse battery staple", "830174650928", "私の猫は青い屋根で眠るのが好き", "x9" + strings.Repeat("é", 254),
	} {
		if err := CheckNew(policy, good, "ada.lovelace@example.com"); err != nil {
			t.Errorf("%q %v", good, err)
		}
	}
	for _, common := range []string{
		"password1234", "Password123!", "qwertyuiop12", "123456789012", "aaaaaaaaaaaa", "Ada.Lovelace@example.com",
		"ada.lovelace99", "P@ssw0rd2026!", "passwordpassword", "abcabcabcabc", "zyxwvutsrqpo", "password123456789",
		"Administrator1", "!@#$%^&*()_+", "111111222222", "            ",
	} {
		if err := CheckNew(policy, common, "ada.lovelace@example.com"); err == nil || !strings.Contains(err.Error(), "too common") {
			t.Errorf("%q: got %v; want too common", common, err)
		}
	}
	for bad, want := range map[string]string{
		"": "required", "n\u0303n\u0303n\u0303x7n\u0303qz": "at least 12", "x9" + strings.Repeat("é", 255): "at most 256", "granite\x00teapot": "NUL",
	} {
		if err := CheckNew(policy, bad); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v; want %s", bad, err, want)
		}
	}
	policy.RequireClasses = true
	if CheckNew(policy, "securePassword123") == nil || CheckNew(policy, "SecurePass123!") != nil {
		t.Error("require_classes should ask for exactly the four classes")
	}
}

func TestVerify(t *testing.T) {
	h := NewHasher()
	long := strings.Repeat("k", 79)
	for _, c := range []struct {
		set, typed string
		want       bool
	}{
		{"ma\u00f1ana early", "man\u0303ana early", true},
		{"man\u0303ana early", "ma\u00f1ana early", true},
		{long + "a", long + "b", false},
		{" padded secret ", " padded secret ", true},
		{" padded secret ", "padded secret", false},
	} {
		stored, _ := h.Hash(t.Context(), cheap, c.set)
		if m, err := h.Verify(t.Context(), cheap, stored, c.typed); err != nil || m != (Match{OK: c.want}) {
			t.Errorf("set %q, typed %q: %+v, %v", c.set, c.typed, m, err)
		}
	}
	if m, _ := h.Verify(t.Context(), cheap, "", ""); m.OK {
		t.Error("an account with no password matched")
	}
}

func TestOldHashesAreUpgraded(t *testing.T) {
	h, dearer := NewHasher(), config.Argon2{MemoryKiB: 128, Iterations: 2, Parallelism: 1}
	const decomposed = "man\u0303ana"
	reordered := strings.Replace(newArgon2(cheap, decomposed), "t=1,p=1", "p=1,t=1", 1)
	m, _ := h.Verify(t.Context(), dearer, reordered, decomposed)
	if !m.OK || !strings.Contains(m.Upgraded, "m=128,t=2,p=1") {
		t.Fatalf("got %+v", m)
	}
	if again, _ := h.Verify(t.Context(), dearer, m.Upgraded, "ma\u00f1ana"); again != (Match{OK: true}) {
		t.Errorf("the upgraded hash gave %+v", again)
	}
}

func TestFullQueueIsRefused(t *testing.T) {
	h := &Hasher{cores: make(chan struct{}, 1), queue: 1}
	h.waiting.Store(1)
	if _, err := h.Hash(t.Context(), cheap, "x"); !fault.Is(err, fault.Unavailable) || fault.From(err).RetryAfter == 0 {
		t.Errorf("got %v", err)
	}
}
