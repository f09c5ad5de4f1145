package webhook

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strconv"
	"strings"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/config"
)

const (
	// answerTimeout is for the whole of an attempt, up to the status.
	answerTimeout = 15 * time.Second
	// An answer's body is read only so that its connection can be used again.
	bodyTimeout = time.Second
	maxAnswer   = 64 << 10
)

func newTransport() *http.Transport {
	return &http.Transport{
		Proxy:                  http.ProxyFromEnvironment,
		DialContext:            (&net.Dialer{Timeout: answerTimeout}).DialContext,
		TLSHandshakeTimeout:    answerTimeout,
		MaxIdleConnsPerHost:    2 * maxUnderWay,
		IdleConnTimeout:        time.Minute,
		MaxResponseHeaderBytes: maxAnswer,
		DisableCompression:     true,
	}
}

// failure is an attempt that was not accepted.
type failure struct {
	// reason is logged, stored and shown, so it has nothing of the answer but its status: a receiver may
	// echo the URL's query or credentials.
	reason string
	// retryAfter is the wait that the receiver asked for, if any.
	retryAfter time.Duration
}

// send makes one attempt, and returns nil when it was accepted.
func (s *Service) send(ctx context.Context, to *config.Webhook, m Message) *failure {
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	request, err := signedRequest(ctx, to, m, s.Clock.Now())
	if err != nil {
		return &failure{reason: "the request could not be made from this url and secret"}
	}
	response, err := s.transport.RoundTrip(request) // which follows no redirect
	if err != nil {
		return &failure{reason: explain(err)}
	}
	defer response.Body.Close()
	defer time.AfterFunc(bodyTimeout, cancel).Stop()
	_, _ = io.CopyN(io.Discard, response.Body, maxAnswer)
	if response.StatusCode/100 == 2 {
		return nil
	}
	reason := strings.TrimSpace(fmt.Sprintf("answered %d %s", response.StatusCode, http.StatusText(response.StatusCode)))
	if response.StatusCode/100 == 3 {
		reason += "; redirects are not followed, so set url to where it leads"
	}
	return &failure{reason, retryAfter(response.Header.Get("Retry-After"), s.Clock.Now())}
}

func signedRequest(ctx context.Context, to *config.Webhook, m Message, now time.Time) (*http.Request, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, to.URL, bytes.NewReader(m.Body))
	if err != nil {
		return nil, err
	}
	signatures := make([]string, len(to.Keys))
	for i, key := range to.Keys {
		signer, err := standardwebhooks.NewWebhookRaw(key)
		if err != nil {
			return nil, err
		}
		if signatures[i], err = signer.Sign(m.ID, now, m.Body); err != nil {
			return nil, err
		}
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "Mintmark")
	request.Header.Set(standardwebhooks.HeaderWebhookID, m.ID)
	request.Header.Set(standardwebhooks.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	request.Header.Set(standardwebhooks.HeaderWebhookSignature, strings.Join(signatures, " "))
	request.Header["Idempotency-Key"] = nil // is not sent, and lets net/http try again when a kept connection turns out to be closed
	if user := request.URL.User; user != nil {
		password, _ := user.Password()
		request.SetBasicAuth(user.Username(), password)
	}
	return request, nil
}

// explain passes on only the errors that cannot quote an answer, as net/http's own do.
func explain(err error) string {
	if timeout, ok := errors.AsType[net.Error](err); ok && timeout.Timeout() {
		return fmt.Sprintf("gave no answer within %.0f seconds", answerTimeout.Seconds())
	}
	if invalid, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return "has a certificate that is not accepted: " + input.Clean(invalid.Err.Error(), 200)
	}
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok {
		return "does not speak TLS; check the scheme and port of url"
	}
	if network, ok := errors.AsType[*net.OpError](err); ok {
		return "could not be reached: " + input.Clean(network.Error(), 200)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return "closed the connection without an answer"
	}
	return "gave no valid HTTP answer"
}

// retryAfter reads either form of RFC 9110 §10.2.3. It is zero for anything else.
func retryAfter(header string, now time.Time) time.Duration {
	if seconds, err := strconv.ParseUint(header, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if at, err := http.ParseTime(header); err == nil {
		return max(at.Sub(now), 0)
	}
	return 0
}
