// Package languages tests the pages and mail in other languages than English, and in an operator's own words.
package languages
