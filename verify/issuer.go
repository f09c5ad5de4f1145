package verify

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"time"
)

const (
	requestTimeout   = 10 * time.Second
	maxResponseBytes = 4 << 20
)

// get reads a JSON document, which the issuer may hold back for wait.
func get[Document any](ctx context.Context, c *Config, address string, wait time.Duration) (*Document, error) {
	ctx, cancel := context.WithTimeout(ctx, wait+requestTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	response, err := send(c.HTTPClient, request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(io.LimitReader(response.Body, maxResponseBytes))
	document := new(Document)
	if err == nil && response.StatusCode != http.StatusOK {
		err = errors.New(response.Status)
	}
	if err == nil {
		err = json.Unmarshal(body, document)
	}
	if err != nil {
		return nil, fmt.Errorf("GET %s: %w", address, err)
	}
	return document, nil
}

func (c *Config) discover(ctx context.Context) (keysURL, feedURL string, err error) {
	found, err := get[struct {
		Issuer string `json:"issuer"`
		Keys   string `json:"jwks_uri"`
		Feed   string `json:"revocation_feed_endpoint"`
	}](ctx, c, c.BaseURL+"/.well-known/openid-configuration", 0)
	if err != nil {
		return "", "", err
	}
	if found.Issuer != c.Issuer {
		return "", "", fmt.Errorf("the issuer calls itself %q, not %q; set Config.Issuer to that", found.Issuer, c.Issuer)
	}
	root := strings.TrimSuffix(c.Issuer, "/") + "/"
	keysPath, keysOK := strings.CutPrefix(found.Keys, root)
	feedPath, feedOK := strings.CutPrefix(found.Feed, root)
	if !keysOK || !feedOK {
		return "", "", fmt.Errorf("%s has no jwks_uri or revocation_feed_endpoint of its own; is it Mintmark?", c.Issuer)
	}
	return c.BaseURL + "/" + keysPath, c.BaseURL + "/" + feedPath, nil
}

// outage logs when something starts to fail and when it recovers, rather than every attempt.
type outage struct {
	what    string
	failing bool
}

func (o *outage) note(ctx context.Context, log *slog.Logger, err error) {
	switch {
	case ctx.Err() != nil:
		return
	case err != nil && !o.failing:
		log.Warn("verify: cannot fetch the issuer's "+o.what+", and goes on with those it has", "error", err)
	case err == nil && o.failing:
		log.Info("verify: has caught up with the issuer's " + o.what)
	}
	o.failing = err != nil
}
