-- +goose Up
-- Tickets that were written while an ending of their user's was being drained, and that it does not cover.
CREATE TABLE mintmark_late_tickets (
    ticket_id   TEXT PRIMARY KEY NOT NULL REFERENCES mintmark_tickets (id) ON DELETE CASCADE,
    last_ending BIGINT NOT NULL
);
