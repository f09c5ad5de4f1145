-- +goose Up
ALTER TABLE mintmark_lockouts ADD COLUMN locks BIGINT NOT NULL DEFAULT 0;
