-- +goose Up
SET LOCAL lock_timeout = '1500ms';
ALTER TABLE mintmark_sessions ADD COLUMN proof_key TEXT NOT NULL DEFAULT '';
ALTER TABLE mintmark_sessions ADD COLUMN exchange_needs TEXT NOT NULL DEFAULT '';
