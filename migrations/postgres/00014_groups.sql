-- +goose Up
SET LOCAL lock_timeout = '1500ms';
CREATE TABLE mintmark_groups (
    id          TEXT COLLATE "C" PRIMARY KEY NOT NULL,
    name        TEXT NOT NULL,
    name_key    TEXT COLLATE "C" NOT NULL,
    description TEXT NOT NULL,
    created_at  BIGINT NOT NULL,
    dissolved   BOOLEAN NOT NULL DEFAULT false
);
CREATE UNIQUE INDEX mintmark_groups_name ON mintmark_groups (name_key);

CREATE TABLE mintmark_group_members (
    user_id    TEXT COLLATE "C" NOT NULL REFERENCES mintmark_users (id) ON DELETE CASCADE,
    group_id   TEXT COLLATE "C" NOT NULL REFERENCES mintmark_groups (id) ON DELETE CASCADE,
    created_at BIGINT NOT NULL,
    PRIMARY KEY (user_id, group_id)
);
CREATE INDEX mintmark_group_members_group ON mintmark_group_members (group_id, created_at, user_id);
