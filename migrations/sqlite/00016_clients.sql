-- +goose Up
CREATE TABLE mintmark_clients (
    id               TEXT PRIMARY KEY NOT NULL,
    serial           INTEGER NOT NULL,
    settings         TEXT NOT NULL,
    secret_digest    TEXT NOT NULL,
    old_digest       TEXT NOT NULL,
    old_digest_until INTEGER NOT NULL,
    created_at       INTEGER NOT NULL
);
INSERT INTO mintmark_counters (name, value) VALUES ('clients', 0);
