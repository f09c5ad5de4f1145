-- +goose Up
SET LOCAL lock_timeout = '1500ms';
ALTER TABLE mintmark_users ADD COLUMN IF NOT EXISTS erased BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE mintmark_users ADD COLUMN IF NOT EXISTS last_network TEXT NOT NULL DEFAULT '';
