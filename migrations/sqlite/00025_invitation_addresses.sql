-- +goose Up
CREATE INDEX mintmark_invitations_address ON mintmark_invitations (email, created_at, id);
