// Package keylock lets goroutines take turns at whatever a key names.
package keylock

import (
	"context"
	"sync"
)

// Lines has one line for each key that is in use. Its zero value is ready.
type Lines struct {
	mu   sync.Mutex
	byID map[string]*queue
}

type queue struct {
	front   chan struct{}
	members int
}

// Enter waits for the front of the line.
func (qs *Lines) Enter(ctx context.Context, id string) (leave func(), err error) {
	q := qs.join(id, +1)
	select {
	case q.front <- struct{}{}:
		return func() {
			<-q.front
			qs.join(id, -1)
		}, nil
	case <-ctx.Done():
		qs.join(id, -1)
		return nil, ctx.Err()
	}
}

func (qs *Lines) join(id string, change int) *queue {
	qs.mu.Lock()
	defer qs.mu.Unlock()
	if qs.byID == nil {
		qs.byID = map[string]*queue{}
	}
	q := qs.byID[id]
	if q == nil {
		q = &queue{front: make(chan struct{}, 1)}
		qs.byID[id] = q
	}
	if q.members += change; q.members == 0 {
		delete(qs.byID, id)
	}
	return q
}
