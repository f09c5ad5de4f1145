-- +goose Up
SET LOCAL lock_timeout = '1500ms';
ALTER TABLE mintmark_lockouts ADD COLUMN locks BIGINT NOT NULL DEFAULT 0;
