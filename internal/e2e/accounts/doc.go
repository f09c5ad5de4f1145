// Package accounts tests accounts, organizations and the admin API, and who may call each route.
package accounts
