-- +goose Up
SET LOCAL lock_timeout = '1500ms';
ALTER TABLE mintmark_jobs ADD COLUMN lane TEXT COLLATE "C" NOT NULL DEFAULT '';
CREATE INDEX mintmark_jobs_lane ON mintmark_jobs (kind, lane, due_at);
