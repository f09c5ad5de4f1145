package mfa

import (
	"bytes"
	"cmp"
	"encoding/base32"
	"encoding/base64"
	"errors"
	"image"
	"image/draw"
	"image/png"
	"net/url"
	"strings"

	"github.com/pquerna/otp"
	"github.com/pquerna/otp/hotp"

	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/storage"
)

// Every authenticator app supports SHA-1, six digits and 30 seconds, and some support nothing else.
const (
	stepSeconds = 30
	digits      = 6
)

func encodeSeed(raw []byte) string {
	return base32.StdEncoding.WithPadding(base32.NoPadding).EncodeToString(raw)
}

// ParseSeed returns an imported seed in the form that is sealed.
func ParseSeed(typed string) (string, error) {
	raw, err := base32.StdEncoding.WithPadding(base32.NoPadding).DecodeString(secret.Typed(typed))
	if err != nil || len(raw) < 10 || len(raw) > 128 {
		return "", errors.New("must be a seed of 10 to 128 bytes in base32")
	}
	return encodeSeed(raw), nil
}

// matchStep returns the time step of a code. It allows one step either way, for clocks and slow typing (RFC 6238 §5.2).
func matchStep(seed, code string, now storage.Time) (step int64, ok bool) {
	current := now.Unix() / stepSeconds
	for _, step := range []int64{current + 1, current, current - 1} { // latest first, so that no code works twice
		if want, err := hotp.GenerateCode(seed, uint64(step)); err == nil && secret.Equal(want, code) {
			return step, true
		}
	}
	return 0, false
}

// Enrollment is what an authenticator app needs.
type Enrollment struct {
	Secret string `json:"secret"`
	URI    string `json:"otpauth_uri"`
	// QRCode is a PNG in a data URL.
	QRCode string `json:"qr_code"`
}

func newEnrollment(issuer, account string, seed []byte) (*Enrollment, error) {
	issuer = cmp.Or(input.Clean(strings.ReplaceAll(issuer, ":", ""), 40), "Mintmark") // a colon ends the issuer in the label
	// Not totp.Generate, which leaves an & in the issuer unescaped.
	query := url.Values{"issuer": {issuer}, "secret": {encodeSeed(seed)}}
	key, err := otp.NewKeyFromURL(client.AddQuery("otpauth://totp/"+url.PathEscape(issuer)+":"+url.PathEscape(account), query))
	if err != nil {
		return nil, err
	}
	picture, err := qrCode(key)
	return &Enrollment{key.Secret(), key.URL(), picture}, err
}

// qrCode adds the white margin that scanners need on a dark page.
func qrCode(key *otp.Key) (string, error) {
	const size, margin = 400, 24
	code, err := key.Image(size, size)
	if err != nil {
		return "", err
	}
	framed := image.NewGray(code.Bounds().Inset(-margin))
	draw.Draw(framed, framed.Bounds(), image.White, image.Point{}, draw.Src)
	draw.Draw(framed, code.Bounds(), code, image.Point{}, draw.Src)
	var encoded bytes.Buffer
	err = png.Encode(&encoded, framed)
	return "data:image/png;base64," + base64.StdEncoding.EncodeToString(encoded.Bytes()), err
}
