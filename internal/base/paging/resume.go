package paging

import "github.com/mintmark/mintmark/storage"

// ResumeAt gives a next page to one that is short because its query stopped early.
func (l *List[T]) ResumeAt(p storage.Position) { l.Next = new(encodeCursor(p)) }
