-- +goose Up
SET LOCAL lock_timeout = '1500ms';
CREATE TABLE mintmark_webhooks (
    id           TEXT COLLATE "C" PRIMARY KEY NOT NULL,
    failing      BOOLEAN NOT NULL,
    delivered_at BIGINT NOT NULL,
    failed_at    BIGINT NOT NULL,
    failure      TEXT NOT NULL,
    given_up     BIGINT NOT NULL,
    given_up_at  BIGINT NOT NULL
);
CREATE INDEX mintmark_jobs_expiry ON mintmark_jobs (kind, expires_at);
