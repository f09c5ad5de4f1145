-- +goose Up
SET LOCAL lock_timeout = '1500ms';
ALTER TABLE mintmark_sessions ADD COLUMN replaced_at TEXT NOT NULL DEFAULT '';
ALTER TABLE mintmark_sessions ADD COLUMN receipt TEXT NOT NULL DEFAULT '';

CREATE TABLE mintmark_replicas (
    name     TEXT COLLATE "C" PRIMARY KEY NOT NULL,
    reported BIGINT NOT NULL
);

CREATE TABLE mintmark_lost_commits (
    receipt TEXT COLLATE "C" PRIMARY KEY NOT NULL
);
