-- +goose Up
SET LOCAL lock_timeout = '1500ms';
CREATE TABLE mintmark_clients (
    id               TEXT COLLATE "C" PRIMARY KEY NOT NULL,
    serial           BIGINT NOT NULL,
    settings         TEXT NOT NULL,
    secret_digest    TEXT NOT NULL,
    old_digest       TEXT NOT NULL,
    old_digest_until BIGINT NOT NULL,
    created_at       BIGINT NOT NULL
);
INSERT INTO mintmark_counters (name, value) VALUES ('clients', 0);
