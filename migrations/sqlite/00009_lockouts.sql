-- +goose Up
ALTER TABLE mintmark_users ADD COLUMN last_network TEXT NOT NULL DEFAULT '';
ALTER TABLE mintmark_lockouts ADD COLUMN locks BIGINT NOT NULL DEFAULT 0;
