// Package pages tests the hosted pages, the console and the browser client, mostly in Chromium.
package pages
