// Package fault is the one error type that the rules hand to every door.
package fault

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/storage"
)

// Error has a stable code and a message for the caller. Its cause is for the log alone.
type Error struct {
	Code   Code
	Detail string
	// Phrase is Detail for a page in any language. An error that only a developer can mend has none.
	Phrase words.Phrase
	Fields []Field
	// RetryAfter is set for limits, locks and outages.
	RetryAfter time.Duration
	// RemainingAttempts is set for wrong credentials while lockout is on.
	RemainingAttempts *int
	// MFAToken is set for MFARequired and MFAEnrollmentRequired.
	MFAToken string
	// Nonce is set for UseDPoPNonce.
	Nonce string
	Cause error
}

// Field says what is wrong with one input. The message continues the field's name: "is required".
type Field struct {
	Field   string `json:"field"`
	Message string `json:"message"`
	// Phrase is that of a words.Problem.
	Phrase words.Phrase `json:"-"`
}

func New(code Code, detail string) *Error { return &Error{Code: code, Detail: detail} }

// Say is New for an error that a user can meet on a page. It takes what words.Say does.
func Say(code Code, id string, pairs ...any) *Error { return Of(code, words.Say(id, pairs...)) }

// Of is Say for a phrase that is at hand.
func Of(code Code, p words.Phrase) *Error { return (&Error{Code: code}).Saying(p) }

// Saying replaces the message.
func (e *Error) Saying(p words.Phrase) *Error {
	e.Phrase, e.Detail = p, words.English().Text(p)
	return e
}

// After sets RetryAfter.
func (e *Error) After(wait time.Duration) *Error {
	e.RetryAfter = wait
	return e
}

// Because records the private cause.
func (e *Error) Because(cause error) *Error {
	e.Cause = cause
	return e
}

func (e *Error) Error() string {
	if e.Cause != nil {
		return e.Detail + " (" + e.Cause.Error() + ")"
	}
	return e.Detail
}

func (e *Error) Unwrap() error { return e.Cause }

// Is reports whether err is a fault with this code.
func Is(err error, code Code) bool {
	var f *Error
	return errors.As(err, &f) && f.Code == code
}

// From turns any error into one that is safe to show. An outage is never mistaken for a refusal.
func From(err error) *Error {
	var f *Error
	switch {
	case errors.As(err, &f):
		return f
	case errors.Is(err, storage.ErrUnavailable), errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		return Busy(err)
	case errors.Is(err, storage.ErrNotFound):
		return Say(NotFound, "error.no_record")
	default:
		return Say(Internal, "error.internal").Because(err)
	}
}

// Busy asks the caller to come back shortly.
func Busy(cause error) *Error {
	return Say(Unavailable, "error.unavailable").After(2 * time.Second).Because(cause)
}

// Fields collects every failing input, so that all are reported at once.
type Fields []Field

// Check records err, if there is one, against the field.
func (f *Fields) Check(field string, err error) {
	if err != nil {
		*f = append(*f, Field{field, err.Error(), words.In(err)})
	}
}

func (f *Fields) Add(field, message string) { *f = append(*f, Field{Field: field, Message: message}) }

// Require records the field when its value is empty.
func (f *Fields) Require(field, value string) {
	if value == "" {
		f.Check(field, words.Problem("invalid.required"))
	}
}

// Err is nil when nothing failed.
func (f *Fields) Err() error {
	if len(*f) == 0 {
		return nil
	}
	parts := make([]string, len(*f))
	for i, field := range *f {
		parts[i] = field.Field + " " + field.Message
	}
	return &Error{Code: ValidationFailed, Detail: strings.Join(parts, "; "), Fields: *f}
}

// Invalid is the error for a single failing input.
func Invalid(field, message string) error { return Reject(field, errors.New(message)) }

// Reject is Invalid for an error, which keeps the phrase of a words.Problem.
func Reject(field string, problem error) error {
	var bad Fields
	bad.Check(field, problem)
	return bad.Err()
}

// Taken is the error for a value that must be unique.
func Taken(code Code, field, detail string) error { return New(code, detail).InUse(field) }

// InUse names the field whose value must be unique.
func (e *Error) InUse(field string) *Error {
	e.Fields = Fields{{Field: field, Message: "is already in use"}}
	return e
}

// Wait is words.Span in English.
func Wait(d time.Duration) string { return words.English().Text(words.Span(d)) }
