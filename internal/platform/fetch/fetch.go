// Package fetch is the one way that Mintmark reads a URL that a client or a stranger chose.
package fetch

import (
	"bytes"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"syscall"
	"time"

	"code.dny.dev/ssrf"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/core"
)

const timeout = 5 * time.Second

type Service struct {
	*core.Core
	// Roots is nil for the system's certificate authorities.
	Roots *x509.CertPool
	slots slots
}

type Request struct {
	URL      string
	MaxBytes int64
	// FromStaff says that an operator or an ADMIN chose the URL, which may then be on a private network or behind a proxy.
	FromStaff bool
	// Routine says that the caller bounds these itself, for a client that is in use. No flood of others holds one up.
	Routine bool
}

type Document struct {
	Body []byte
	// FreshFor is what the headers ask for, within bounds.
	FreshFor time.Duration
}

// Failure says why a document could not be had, in words that tell a stranger nothing about our network.
type Failure struct {
	Reason string
	// Final says that the host has taken the document away, or made it too large. Anything else may be an outage.
	Final bool
	cause error
}

func (f *Failure) Error() string {
	if f.cause == nil {
		return f.Reason
	}
	return f.Reason + ": " + f.cause.Error()
}

// Guard judges each address as it is about to be dialled, so no trick of DNS gets past it. Every special-use address
// is refused, except loopback under an issuer that is there itself.
func Guard(loopback bool) func(network, address string, _ syscall.RawConn) error {
	options := []ssrf.Option{ssrf.WithAnyPort()}
	if loopback {
		options = append(options, ssrf.WithAllowedV4Prefixes(netip.MustParsePrefix("127.0.0.0/8")), ssrf.WithAllowedV6Prefixes(netip.MustParsePrefix("::1/128")))
	}
	return ssrf.New(options...).Safe
}

// Get takes only a 200, and follows no redirect. Its error is a *Failure, unless too many are under way.
func (s *Service) Get(ctx context.Context, r Request) (*Document, error) {
	dialer := &net.Dialer{}
	transport := &http.Transport{
		DialContext: dialer.DialContext, TLSClientConfig: &tls.Config{RootCAs: s.Roots},
		DisableKeepAlives: true, DisableCompression: true, MaxResponseHeaderBytes: 32 << 10, TLSHandshakeTimeout: timeout,
	}
	if dialer.Timeout = timeout; r.FromStaff {
		transport.Proxy = http.ProxyFromEnvironment
	} else {
		dialer.Control = Guard(s.Config().Local())
	}
	if !r.Routine {
		release, ok := s.slots.take(caller.From(ctx).Site())
		if !ok {
			return nil, fault.Busy(nil).Saying(words.Say("error.documents_busy"))
		}
		defer release()
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), timeout) // others may be waiting for this one
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, r.URL, nil)
	if err != nil || request.URL.Scheme != "https" && !r.FromStaff {
		return nil, &Failure{Reason: "its address is not an https URL"}
	}
	request.Header = http.Header{"Accept": {"application/json, */*;q=0.5"}, "User-Agent": {"Mintmark"}}
	response, err := transport.RoundTrip(request) // which, unlike a client, knows no redirects
	if err != nil {
		return nil, explain(err)
	}
	defer response.Body.Close()
	document, err := read(response, r.MaxBytes, s.Clock.Now())
	if ctx.Err() != nil { // a host that hears us hang up can still end its body, which then looks whole
		return nil, explain(ctx.Err())
	}
	return document, err
}

func read(response *http.Response, maxBytes int64, now time.Time) (*Document, error) {
	switch status := response.StatusCode; {
	case status/100 == 3:
		return nil, &Failure{Reason: fmt.Sprintf("its host answered %d, and redirects are not followed", status)}
	case status != http.StatusOK:
		return nil, &Failure{Reason: fmt.Sprintf("its host answered %d", status), Final: status == http.StatusNotFound || status == http.StatusGone}
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, maxBytes+1))
	switch {
	case err != nil:
		return nil, explain(err)
	case int64(len(body)) > maxBytes:
		return nil, &Failure{Reason: fmt.Sprintf("it is larger than %d KiB", maxBytes>>10), Final: bytes.HasPrefix(bytes.TrimLeft(body, "\ufeff \t\r\n"), []byte("{"))}
	}
	return &Document{body, freshness(response.Header, now)}, nil
}

// explain words a name that is unknown like one that is private, so that nobody can list the private ones.
func explain(err error) *Failure {
	if withURL := (*url.Error)(nil); errors.As(err, &withURL) {
		err = withURL.Err
	}
	var (
		lookup      *net.DNSError
		certificate *tls.CertificateVerificationError
		network     net.Error
	)
	reason := "its host could not be reached"
	switch {
	case errors.Is(err, ssrf.ErrProhibitedIP), errors.As(err, &lookup):
		reason = "its host has no public address"
	case errors.As(err, &certificate):
		reason = "its host's certificate is not trusted"
	case errors.As(err, &network) && network.Timeout():
		reason = "its host did not answer within " + fault.Wait(timeout)
	}
	return &Failure{Reason: reason, cause: err}
}
