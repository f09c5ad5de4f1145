-- +goose Up
SET LOCAL lock_timeout = '1500ms';
CREATE INDEX IF NOT EXISTS mintmark_organizations_name ON mintmark_organizations ((lower(name) COLLATE "C"));
