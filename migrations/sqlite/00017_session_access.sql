-- +goose Up
ALTER TABLE mintmark_sessions ADD COLUMN audience TEXT NOT NULL DEFAULT '';
ALTER TABLE mintmark_sessions ADD COLUMN reached TEXT NOT NULL DEFAULT '';
ALTER TABLE mintmark_sessions ADD COLUMN client_serial INTEGER NOT NULL DEFAULT 0;
ALTER TABLE mintmark_sessions ADD COLUMN factor_lost BOOLEAN NOT NULL DEFAULT false;
CREATE INDEX mintmark_sessions_client ON mintmark_sessions (client_id) WHERE client_id <> '';
