-- +goose Up
SET LOCAL lock_timeout = '1500ms';
-- Tickets that were written while an ending of their user's was being drained, and that it does not cover.
CREATE TABLE IF NOT EXISTS mintmark_late_tickets (
    ticket_id   TEXT COLLATE "C" PRIMARY KEY NOT NULL REFERENCES mintmark_tickets (id) ON DELETE CASCADE,
    last_ending BIGINT NOT NULL
);
