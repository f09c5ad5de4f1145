// Package operate tests the running process: start and stop, settings, backups, replicas and faults.
package operate
