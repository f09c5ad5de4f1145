-- +goose Up
CREATE TABLE mintmark_registrations (
    id            TEXT PRIMARY KEY NOT NULL,
    serial        INTEGER NOT NULL,
    metadata      TEXT NOT NULL,
    secret_digest TEXT NOT NULL,
    blocked       BOOLEAN NOT NULL,
    withdrawn_at  INTEGER NOT NULL,
    network       TEXT NOT NULL,
    fresh_until   INTEGER NOT NULL,
    created_at    INTEGER NOT NULL,
    expires_at    INTEGER NOT NULL
);
CREATE INDEX mintmark_registrations_created ON mintmark_registrations (created_at, id);
CREATE INDEX mintmark_registrations_expiry ON mintmark_registrations (expires_at, network);
ALTER TABLE mintmark_consents ADD COLUMN approvals TEXT NOT NULL DEFAULT '';
