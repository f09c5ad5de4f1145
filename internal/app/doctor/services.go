package doctor

import (
	"context"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/mail"
)

func checkRedis(ctx context.Context, cfg *config.Config) Finding {
	if cfg.RedisURL == "" {
		return found(Skipped, "redis_url is not set, so each replica counts rate limits by itself")
	}
	ctx, cancel := context.WithTimeout(ctx, checkTimeout)
	defer cancel()
	switch servers, err := limit.CheckRedis(ctx, cfg); {
	case err != nil:
		return found(Failed, "%v", err)
	case servers > 1:
		return found(OK, "%d nodes of a cluster can keep the rate counters", servers)
	}
	return found(OK, "it can keep the rate counters")
}

func checkSMTP(ctx context.Context, cfg *config.Config, to string) Finding {
	relay := cfg.Email.Relay
	switch {
	case relay == nil && to != "":
		return found(Failed, "no message was sent, because there is no mail server; set email.smtp_url")
	case relay == nil:
		if err := checkDataDir(cfg); err != nil {
			return found(Failed, "mail is to be written to files, but cannot be: %v; set email.smtp_url, or make data_dir writable", err)
		}
		return found(Skipped, "email.smtp_url is not set, so mail is written to files in %s", cfg.DataDir)
	case to != "":
		ctx, cancel := context.WithTimeout(ctx, mailTimeout)
		defer cancel()
		if err := mail.SendTest(ctx, cfg, to); err != nil {
			return found(Failed, "%v", err)
		}
		return found(OK, "%s (%s) took a message for %s; see that it arrives, and not as spam", relay.Addr(), relay.Security, to)
	}
	ctx, cancel := context.WithTimeout(ctx, checkTimeout)
	defer cancel()
	if err := mail.CheckRelay(ctx, cfg); err != nil {
		return found(Failed, "%v", err)
	}
	return found(OK, "%s (%s) accepts the sender; add --mail ADDRESS to try a whole delivery", relay.Addr(), relay.Security)
}
