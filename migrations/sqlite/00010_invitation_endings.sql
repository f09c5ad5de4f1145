-- +goose Up
ALTER TABLE mintmark_invitations ADD COLUMN last_ending INTEGER NOT NULL DEFAULT 0;
CREATE INDEX mintmark_invitations_sender ON mintmark_invitations (invited_by, org_id);
