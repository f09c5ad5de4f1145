// Package migrations embeds the schema as forward-only SQL, one folder per database.
//
// A migration that has been released is never edited. Every change is a new file, with the same number in
// both folders. Times are Unix milliseconds, and 0 or the empty string stands for none.
//
// On PostgreSQL, earlier releases serve while a migration runs. Their queries lock tables in every order, so a
// migration locks only one that exists already, and waits for it only briefly. docs/contributing.md has the rules.
// 00010 to 00013 add only what is missing, because an unreleased build may have done their work by version 9.
package migrations

import "embed"

// FS holds postgres/*.sql and sqlite/*.sql in goose's format.
//
//go:embed postgres/*.sql sqlite/*.sql
var FS embed.FS
