// Package compat holds today's code to what each release promised. A release is a folder in ../testdata/releases.
package compat
