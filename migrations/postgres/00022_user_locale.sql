-- +goose Up
SET LOCAL lock_timeout = '1500ms';
ALTER TABLE mintmark_users ADD COLUMN IF NOT EXISTS locale TEXT NOT NULL DEFAULT '';
