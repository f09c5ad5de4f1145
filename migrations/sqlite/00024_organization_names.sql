-- +goose Up
CREATE INDEX mintmark_organizations_name ON mintmark_organizations (lower(name));
