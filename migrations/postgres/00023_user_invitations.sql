-- +goose Up
SET LOCAL lock_timeout = '1500ms';
CREATE TABLE mintmark_user_invitations (
    id          TEXT COLLATE "C" PRIMARY KEY NOT NULL,
    token_hash  TEXT COLLATE "C" NOT NULL UNIQUE,
    email       TEXT COLLATE "C" NOT NULL UNIQUE,
    role        TEXT NOT NULL,
    invited_by  TEXT COLLATE "C" NOT NULL,
    created_at  BIGINT NOT NULL,
    expires_at  BIGINT NOT NULL,
    last_ending BIGINT NOT NULL
);
CREATE INDEX mintmark_user_invitations_sender ON mintmark_user_invitations (invited_by);
CREATE INDEX mintmark_user_invitations_expiry ON mintmark_user_invitations (expires_at, id);
