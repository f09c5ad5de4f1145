-- +goose Up
ALTER TABLE mintmark_users ADD COLUMN locale TEXT NOT NULL DEFAULT '';
