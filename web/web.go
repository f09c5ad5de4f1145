// Package web embeds what Mintmark serves and sends: page and mail templates, their messages, styles and scripts.
// There is no build step; the files are used as they are.
package web

import "embed"

// FS holds the files. Their names and contents may change in any release.
//
//go:embed assets client/mintmark.js client/mintmark.d.ts mail messages pages openapi.yaml
var FS embed.FS
