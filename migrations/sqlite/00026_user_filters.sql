-- +goose Up
-- Each user is in one of the two, and a sign-in changes none of their columns.
CREATE INDEX mintmark_users_unbanned ON mintmark_users (role, suspended, mfa_enabled, created_at, id) WHERE banned_at = 0;
CREATE INDEX mintmark_users_banned ON mintmark_users (role, suspended, mfa_enabled, created_at, id, banned_until, banned_at) WHERE banned_at <> 0;
