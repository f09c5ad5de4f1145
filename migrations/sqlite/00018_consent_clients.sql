-- +goose Up
CREATE INDEX mintmark_consents_client ON mintmark_consents (client_id) WHERE client_id <> '';
