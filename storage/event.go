package storage

// Event is one line of the audit log. It outlives the users that it names.
type Event struct {
	ID        string
	Type      string
	At        Time
	ActorID   string
	UserID    string
	IP        string
	UserAgent string
	Details   string // a JSON object
}

// InsertEvent adds an event.
func (tx *Tx) InsertEvent(e *Event) error { return tx.insert(e) }

// EventFilter narrows a listing by each field that is set.
type EventFilter struct {
	UserID string
	Type   string
	Since  Time
	// Until is the first moment that is left out.
	Until Time
}

// Events lists events, newest first.
func (tx *Tx) Events(f EventFilter, p Page) ([]Event, error) {
	sql, args := "SELECT * FROM mintmark_events WHERE at >= ?", []any{f.Since}
	// Of two upper bounds SQLite would seek to only one, and a deep page would read all that came before it.
	if f.Until != 0 && (p.After.ID == "" || p.After.At >= f.Until) {
		sql, args, p.After = sql+" AND at < ?", append(args, f.Until), Position{}
	}
	if f.UserID != "" {
		sql, args = sql+" AND user_id = ? AND user_id <> ''", append(args, f.UserID)
	}
	switch {
	case f.Type != "" && f.UserID != "": // the expression keeps SQLite on the user's index, which is far smaller
		sql, args = sql+" AND type || '' = ?", append(args, f.Type)
	case f.Type != "":
		sql, args = sql+" AND type = ?", append(args, f.Type)
	}
	return newest[Event](tx, p, "at", "id", sql, args...)
}

// CountEvents counts those of one type, from a time up to but not including another.
func (tx *Tx) CountEvents(eventType string, from, to Time) (int64, error) {
	return scalar[int64](tx, "SELECT count(*) FROM mintmark_events WHERE type = ? AND at >= ? AND at < ?", eventType, from, to)
}

// FirstEventTime finds when the first event from a time on happened.
func (tx *Tx) FirstEventTime(since Time) (Time, error) {
	at, err := scalar[int64](tx, "SELECT at FROM mintmark_events WHERE at >= ? ORDER BY at LIMIT 1", since)
	return Time(at), err
}
