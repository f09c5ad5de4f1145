-- +goose Up
ALTER TABLE mintmark_organizations ADD COLUMN dissolved BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE mintmark_organizations ADD COLUMN founded_by TEXT NOT NULL DEFAULT '';
CREATE INDEX mintmark_organizations_founder ON mintmark_organizations (founded_by) WHERE founded_by <> '';
