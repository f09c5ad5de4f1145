// Package apps tests the recipes of docs/apps.md, by running the page's own fenced blocks against the real binary.
package apps
