package audit

import (
	"context"
	"encoding/json"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/storage"
)

// Event is an event as the API shows it.
type Event struct {
	ID        string       `json:"id"`
	Type      string       `json:"type"`
	At        storage.Time `json:"at"`
	ActorID   string       `json:"actor_id"`
	UserID    string       `json:"user_id"`
	IP        string       `json:"ip"`
	UserAgent string       `json:"user_agent"`
	Details   Details      `json:"details"`
}

// Filter holds a listing's parameters as they came. Each may be empty.
type Filter struct{ UserID, Type, Since, Until string }

// Parse reads the times. An Until that is only a date takes in that whole day.
func (f Filter) Parse() (storage.EventFilter, error) {
	var bad fault.Fields
	filter := storage.EventFilter{UserID: f.UserID, Type: f.Type}
	if f.Since != "" {
		since, err := input.Time(f.Since)
		bad.Check("since", err)
		filter.Since = storage.At(since)
	}
	if f.Until != "" {
		until, err := input.Time(f.Until)
		if !strings.Contains(f.Until, "T") {
			until = until.AddDate(0, 0, 1)
		}
		filter.Until = max(storage.At(until), 1) // zero would be no limit
		if bad.Check("until", err); len(bad) == 0 && filter.Until <= filter.Since {
			bad.Add("until", "must be later than since")
		}
	}
	return filter, bad.Err()
}

// List shows events, newest first.
func (s *Service) List(ctx context.Context, f Filter, r paging.Request) (*paging.List[Event], error) {
	filter, err := f.Parse()
	if err != nil {
		return nil, err
	}
	return paging.Fetch(r,
		func(p storage.Page) ([]storage.Event, error) { return s.Store.Read(ctx).Events(filter, p) },
		func(e *storage.Event) (Event, storage.Position) { return show(e), storage.Position{At: e.At, ID: e.ID} })
}

func show(e *storage.Event) Event {
	event := Event{e.ID, e.Type, e.At, e.ActorID, e.UserID, e.IP, e.UserAgent, Details{}}
	_ = json.Unmarshal([]byte(e.Details), &event.Details) // Record wrote it
	return event
}

// Own shows a user the events about them, without the details and without where staff or other members acted from.
func (s *Service) Own(ctx context.Context, userID string, r paging.Request) (*paging.List[Event], error) {
	list, err := s.List(ctx, Filter{UserID: userID}, r)
	if err != nil {
		return nil, err
	}
	for i, e := range list.Items {
		list.Items[i] = Event{Type: e.Type, At: e.At}
		if e.ActorID == "" || e.ActorID == userID {
			list.Items[i].IP, list.Items[i].UserAgent = e.IP, e.UserAgent
		}
	}
	return list, nil
}
