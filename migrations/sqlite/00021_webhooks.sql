-- +goose Up
CREATE TABLE mintmark_webhooks (
    id           TEXT PRIMARY KEY NOT NULL,
    failing      BOOLEAN NOT NULL,
    delivered_at INTEGER NOT NULL,
    failed_at    INTEGER NOT NULL,
    failure      TEXT NOT NULL,
    given_up     INTEGER NOT NULL,
    given_up_at  INTEGER NOT NULL
);
CREATE INDEX mintmark_jobs_expiry ON mintmark_jobs (kind, expires_at);
