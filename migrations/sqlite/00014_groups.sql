-- +goose Up
CREATE TABLE mintmark_groups (
    id          TEXT PRIMARY KEY NOT NULL,
    name        TEXT NOT NULL,
    name_key    TEXT NOT NULL,
    description TEXT NOT NULL,
    created_at  INTEGER NOT NULL,
    dissolved   BOOLEAN NOT NULL DEFAULT false
);
CREATE UNIQUE INDEX mintmark_groups_name ON mintmark_groups (name_key);

CREATE TABLE mintmark_group_members (
    user_id    TEXT NOT NULL REFERENCES mintmark_users (id) ON DELETE CASCADE,
    group_id   TEXT NOT NULL REFERENCES mintmark_groups (id) ON DELETE CASCADE,
    created_at INTEGER NOT NULL,
    PRIMARY KEY (user_id, group_id)
) WITHOUT ROWID;
CREATE INDEX mintmark_group_members_group ON mintmark_group_members (group_id, created_at, user_id);
