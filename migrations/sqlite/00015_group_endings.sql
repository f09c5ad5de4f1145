-- +goose Up
ALTER TABLE mintmark_endings ADD COLUMN group_id TEXT NOT NULL DEFAULT '';
