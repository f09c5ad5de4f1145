-- +goose Up
SET LOCAL lock_timeout = '1500ms';
ALTER TABLE mintmark_organizations ADD COLUMN IF NOT EXISTS dissolved BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE mintmark_organizations ADD COLUMN IF NOT EXISTS founded_by TEXT COLLATE "C" NOT NULL DEFAULT '';
CREATE INDEX IF NOT EXISTS mintmark_organizations_founder ON mintmark_organizations (founded_by) WHERE founded_by <> '';
