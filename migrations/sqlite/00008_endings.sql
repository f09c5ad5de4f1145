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

-- Tickets that were written while an ending of their user's was being drained, and that it does not cover.
CREATE TABLE mintmark_late_tickets (
    ticket_id   TEXT PRIMARY KEY NOT NULL REFERENCES mintmark_tickets (id) ON DELETE CASCADE,
    last_ending BIGINT NOT NULL
);

ALTER TABLE mintmark_invitations ADD COLUMN last_ending INTEGER NOT NULL DEFAULT 0;
CREATE INDEX mintmark_invitations_sender ON mintmark_invitations (invited_by, org_id);

ALTER TABLE mintmark_users ADD COLUMN erased BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE mintmark_organizations ADD COLUMN dissolved BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE mintmark_organizations ADD COLUMN founded_by TEXT NOT NULL DEFAULT '';
CREATE INDEX mintmark_organizations_founder ON mintmark_organizations (founded_by) WHERE founded_by <> '';
