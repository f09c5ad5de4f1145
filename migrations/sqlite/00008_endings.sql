-- +goose Up
-- Rows that were too many to delete in one transaction. Reads pass over them until they are gone.
CREATE TABLE mintmark_endings (
    seq          INTEGER PRIMARY KEY,
    what         TEXT NOT NULL,
    user_id      TEXT NOT NULL,
    session_id   TEXT NOT NULL,
    except_id    TEXT NOT NULL,
    client_id    TEXT NOT NULL,
    org_id       TEXT NOT NULL,
    since        INTEGER NOT NULL,
    tokens_until INTEGER NOT NULL,
    actor_id     TEXT NOT NULL,
    turns        INTEGER NOT NULL
);
INSERT INTO mintmark_counters (name, value) VALUES ('endings', 0);

ALTER TABLE mintmark_sessions ADD COLUMN last_ending INTEGER NOT NULL DEFAULT 0;
CREATE INDEX mintmark_sessions_parent ON mintmark_sessions (parent_id) WHERE parent_id <> '';
