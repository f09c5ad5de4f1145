package main

import (
	"context"
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/login/password"
)

func TestHashesLeaveAtMostOneBlockOfGarbageForEachCore(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	hasher := password.NewHasher()
	hasher.AfterHash = (&collector{cores: 2}).afterHash
	collectionsIn := func(hashes, kib int) uint32 {
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		for range hashes {
			if _, err := hasher.Hash(context.Background(), config.Argon2{MemoryKiB: kib, Iterations: 1, Parallelism: 1}, "granite teapot 41"); err != nil {
				t.Fatal(err)
			}
		}
		runtime.ReadMemStats(&after)
		return after.NumGC - before.NumGC
	}
	if n := collectionsIn(4, 19456); n != 2 {
		t.Errorf("four hashes of the default size took %d collections", n)
	}
	if n := collectionsIn(4, 64); n != 0 {
		t.Errorf("four small hashes took %d collections", n)
	}
}
