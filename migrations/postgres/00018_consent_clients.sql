-- +goose Up
SET LOCAL lock_timeout = '1500ms';
-- docs/operations.md has large databases build this one ahead.
CREATE INDEX IF NOT EXISTS mintmark_consents_client ON mintmark_consents (client_id) WHERE client_id <> '';
