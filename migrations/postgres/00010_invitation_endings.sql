-- +goose Up
SET LOCAL lock_timeout = '1500ms';
ALTER TABLE mintmark_invitations ADD COLUMN IF NOT EXISTS last_ending BIGINT NOT NULL DEFAULT 0;
CREATE INDEX IF NOT EXISTS mintmark_invitations_sender ON mintmark_invitations (invited_by, org_id);
