-- +goose Up
SET LOCAL lock_timeout = '1500ms';
-- Rows that were too many to delete in one transaction. Reads pass over them until they are gone.
CREATE TABLE mintmark_endings (
    seq          BIGINT PRIMARY KEY,
    what         TEXT NOT NULL,
    user_id      TEXT COLLATE "C" NOT NULL,
    session_id   TEXT COLLATE "C" NOT NULL,
    except_id    TEXT COLLATE "C" NOT NULL,
    client_id    TEXT COLLATE "C" NOT NULL,
    org_id       TEXT COLLATE "C" NOT NULL,
    since        BIGINT NOT NULL,
    tokens_until BIGINT NOT NULL,
    actor_id     TEXT COLLATE "C" NOT NULL,
    turns        BIGINT NOT NULL
);
INSERT INTO mintmark_counters (name, value) VALUES ('endings', 0);

ALTER TABLE mintmark_sessions ADD COLUMN last_ending BIGINT NOT NULL DEFAULT 0;
-- docs/operations.md has large databases build this one ahead.
CREATE INDEX IF NOT EXISTS mintmark_sessions_parent ON mintmark_sessions (parent_id) WHERE parent_id <> '';
