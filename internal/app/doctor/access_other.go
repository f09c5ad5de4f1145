//go:build !unix

package doctor

// mayWrite cannot tell here without writing.
func mayWrite(string) error { return nil }
