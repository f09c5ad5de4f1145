-- +goose Up
SET LOCAL lock_timeout = '1500ms';
ALTER TABLE mintmark_sessions ADD COLUMN via TEXT NOT NULL DEFAULT '';
ALTER TABLE mintmark_sessions ADD COLUMN scope_left_out TEXT NOT NULL DEFAULT '';
