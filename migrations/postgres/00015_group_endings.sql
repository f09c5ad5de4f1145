-- +goose Up
SET LOCAL lock_timeout = '1500ms';
ALTER TABLE mintmark_endings ADD COLUMN group_id TEXT COLLATE "C" NOT NULL DEFAULT '';
