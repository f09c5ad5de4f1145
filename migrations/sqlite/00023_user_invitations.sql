-- +goose Up
CREATE TABLE mintmark_user_invitations (
    id          TEXT PRIMARY KEY NOT NULL,
    token_hash  TEXT NOT NULL UNIQUE,
    email       TEXT NOT NULL UNIQUE,
    role        TEXT NOT NULL,
    invited_by  TEXT NOT NULL,
    created_at  INTEGER NOT NULL,
    expires_at  INTEGER NOT NULL,
    last_ending INTEGER NOT NULL
);
CREATE INDEX mintmark_user_invitations_sender ON mintmark_user_invitations (invited_by);
CREATE INDEX mintmark_user_invitations_expiry ON mintmark_user_invitations (expires_at, id);
