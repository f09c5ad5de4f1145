// Package webhooks tests what endpoints are told, and that they are told it through failures on either side.
package webhooks
