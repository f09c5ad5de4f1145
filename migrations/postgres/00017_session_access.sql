-- +goose Up
SET LOCAL lock_timeout = '1500ms';
ALTER TABLE mintmark_sessions ADD COLUMN audience TEXT NOT NULL DEFAULT '';
ALTER TABLE mintmark_sessions ADD COLUMN reached TEXT NOT NULL DEFAULT '';
ALTER TABLE mintmark_sessions ADD COLUMN client_serial BIGINT NOT NULL DEFAULT 0;
ALTER TABLE mintmark_sessions ADD COLUMN factor_lost BOOLEAN NOT NULL DEFAULT false;
-- docs/operations.md has large databases build this one ahead.
CREATE INDEX IF NOT EXISTS mintmark_sessions_client ON mintmark_sessions (client_id) WHERE client_id <> '';
