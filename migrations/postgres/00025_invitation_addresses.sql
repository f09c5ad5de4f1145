-- +goose Up
SET LOCAL lock_timeout = '1500ms';
CREATE INDEX IF NOT EXISTS mintmark_invitations_address ON mintmark_invitations (email, created_at, id);
