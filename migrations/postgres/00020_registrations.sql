-- +goose Up
SET LOCAL lock_timeout = '1500ms';
CREATE TABLE mintmark_registrations (
    id            TEXT COLLATE "C" PRIMARY KEY NOT NULL,
    serial        BIGINT NOT NULL,
    metadata      TEXT NOT NULL,
    secret_digest TEXT NOT NULL,
    blocked       BOOLEAN NOT NULL,
    withdrawn_at  BIGINT NOT NULL,
    network       TEXT NOT NULL,
    fresh_until   BIGINT NOT NULL,
    created_at    BIGINT NOT NULL,
    expires_at    BIGINT NOT NULL
);
CREATE INDEX mintmark_registrations_created ON mintmark_registrations (created_at, id);
CREATE INDEX mintmark_registrations_expiry ON mintmark_registrations (expires_at, network);
ALTER TABLE mintmark_consents ADD COLUMN approvals TEXT NOT NULL DEFAULT '';
