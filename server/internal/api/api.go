// Package api serves the JSON API for an application's own users, under /api/v1.
package api

import (
	"context"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/server/internal/httpx"
	"github.com/mintmark/mintmark/server/internal/pages"
	"github.com/mintmark/mintmark/storage"
)

type Handlers struct {
	*app.App
	// Pages takes over when a provider login began on the hosted pages.
	Pages *pages.Handlers
}

// UserHandler serves a signed-in user.
type UserHandler func(c echo.Context, me *storage.LiveSession) error

// SignedIn lets through only a user's live, first-party access token whose audience has the issuer.
func (h *Handlers) SignedIn(next UserHandler) echo.HandlerFunc {
	return h.guard(next, func(ctx context.Context, me *storage.LiveSession) error {
		if err := h.Limits.Take(ctx, limit.API, me.UserID); err != nil {
			return err
		}
		return h.Limits.Take(ctx, limit.Organization, me.OrgID)
	})
}

// Rescuing is SignedIn for the routes with which an owner throws a thief out. When the user's limit is used up,
// each session gets an allowance of its own, so the thief cannot keep the owner from them.
func (h *Handlers) Rescuing(next UserHandler) echo.HandlerFunc {
	return h.guard(next, func(ctx context.Context, me *storage.LiveSession) error {
		if h.Limits.Take(ctx, limit.API, me.UserID) == nil {
			return nil
		}
		caller.From(ctx).Quota = caller.Quota{}
		return h.Limits.Take(ctx, limit.API, "session "+me.ID)
	})
}

func (h *Handlers) guard(next UserHandler, count func(context.Context, *storage.LiveSession) error) echo.HandlerFunc {
	return func(c echo.Context) error {
		p, err := h.Sessions.AuthenticateAPI(httpx.Ctx(c), httpx.AccessToken(c))
		if err != nil {
			return err
		}
		if p.Session == nil {
			return fault.New(fault.Forbidden, "This route needs a user's token, not a client's.")
		}
		if err := count(httpx.Ctx(c), p.Session); err != nil {
			return err
		}
		return next(c, p.Session)
	}
}

type tokenBody struct {
	Token string `json:"token"`
}

type emailBody struct {
	Email string `json:"email"`
}

type nameBody struct {
	Name string `json:"name"`
}
