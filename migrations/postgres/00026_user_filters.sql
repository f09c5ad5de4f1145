-- +goose Up
SET LOCAL lock_timeout = '1500ms';
-- Each user is in one of the two, and a sign-in changes none of their columns. docs/operations.md has large databases build them ahead.
-- No value is null. NULLS FIRST is an order that mintmark_users_created lacks, so that no estimate can prefer that index.
CREATE INDEX IF NOT EXISTS mintmark_users_unbanned ON mintmark_users (role, suspended, mfa_enabled, created_at NULLS FIRST, id) WHERE banned_at = 0;
CREATE INDEX IF NOT EXISTS mintmark_users_banned ON mintmark_users (role, suspended, mfa_enabled, created_at NULLS FIRST, id, banned_until) WHERE banned_at <> 0;
