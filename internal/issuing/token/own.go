package token

import (
	"encoding/json"
	"strings"

	"github.com/mintmark/mintmark/internal/base/claims"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/storage"
)

// encode writes Mintmark's claims with the client's own over them. me is nil for client credentials.
func encode[Claims Access | ID | userinfo](cfg *config.Config, c *config.Client, me *storage.LiveSession, ours *Claims) ([]byte, error) {
	payload, err := claims.Encode(ours)
	if err != nil || len(c.OwnClaims) == 0 {
		return payload, err
	}
	return c.OwnClaims.Apply(payload, func(placeholder string) json.RawMessage {
		if me == nil {
			return nil
		}
		return valueOf(cfg, me, placeholder)
	})
}

func valueOf(cfg *config.Config, me *storage.LiveSession, placeholder string) json.RawMessage {
	user := &me.Subject
	if path, ok := strings.CutPrefix(placeholder, claims.MetadataPrefix); ok {
		return claims.At(json.RawMessage(user.AppMetadata), path)
	}
	switch placeholder {
	case "sub":
		return textValue(me.UserID, true)
	case "email":
		return textValue(user.Email, user.EmailVerified)
	case "email_verified":
		return claims.JSON(user.EmailVerified)
	case "username":
		return textValue(user.Username, true)
	case "name":
		return textValue(user.Name, true)
	case "role":
		return textValue(user.Role, true)
	case "roles":
		return claims.JSON(rolesOf(user))
	case "groups":
		return claims.JSON(groupsOf(user))
	case "features":
		if user.OrgRole != "" {
			return claims.JSON(cfg.Plan(user.Plan).Features)
		}
	}
	return textValue(map[string]string{"org_id": me.OrgID, "org_role": user.OrgRole, "org_slug": user.OrgSlug, "plan": user.Plan}[placeholder], user.OrgRole != "")
}

func textValue(text string, counts bool) json.RawMessage {
	if text == "" || !counts {
		return nil
	}
	return claims.JSON(text)
}
