// Package webhook tells an app's endpoints of audit events, as Standard Webhooks specifies.
//
// A delivery is a job in the outbox, in its endpoint's lane. It is made at least once, and only the end of its
// three days removes one that was never accepted. A job names its endpoint by id alone, so the URL and secret are
// those in force at each attempt, and a replica that does not know the id leaves the job to those that do.
//
// The outbox's own worker retries each job by itself, which for a dead endpoint's backlog would be a flood. So
// each endpoint has a worker here, which claims and settles jobs in batches, and holds back while nothing is accepted.
package webhook

import (
	"encoding/json"
	"net/http"
	"sync"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/platform/outbox"
	"github.com/mintmark/mintmark/storage"
)

const (
	jobKind = "webhook"
	// retryFor is how long after its event a delivery is given up.
	retryFor = 3 * 24 * time.Hour
)

type Service struct {
	*core.Core
	Jobs      *outbox.Jobs[delivery]
	transport *http.Transport
	// workers has a *worker for each endpoint that has had something to send, by id.
	workers sync.Map
}

func New(c *core.Core) *Service {
	return &Service{Core: c, Jobs: outbox.NewJobs[delivery](c, jobKind), transport: newTransport()}
}

// Message is what a receiver gets, the same on every attempt.
type Message struct {
	ID   string          `json:"id"`
	Body json.RawMessage `json:"body"`
}

// NewMessage wraps an event. Its timestamp keeps the milliseconds, at a fixed width so that it sorts as text.
func NewMessage[Data any](id, eventType string, at storage.Time, data Data) (Message, error) {
	body, err := json.Marshal(struct {
		Type      string `json:"type"`
		Timestamp string `json:"timestamp"`
		Data      Data   `json:"data"`
	}{eventType, at.UTC().Format("2006-01-02T15:04:05.000Z"), data})
	return Message{id, body}, err
}

type delivery struct {
	Endpoint string `json:"endpoint"`
	Message
}

func (d *delivery) Lane(*caller.Info) string { return d.Endpoint }

// Queue promises a message to some endpoints, if the transaction commits.
func (s *Service) Queue(tx *storage.Tx, endpoints []string, m Message) error {
	deliveries := make([]*delivery, len(endpoints))
	for i, id := range endpoints {
		deliveries[i] = &delivery{id, m}
	}
	return s.Jobs.AddAll(tx, deliveries, retryFor)
}
