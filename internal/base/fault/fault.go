// Package fault is the one error type that the rules hand to every door.
package fault

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/mintmark/mintmark/storage"
)

// Error has a stable code and a message for the caller. Its cause is for the log alone.
type Error struct {
	Code   Code
	Detail string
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
}

func New(code Code, detail string) *Error { return &Error{Code: code, Detail: detail} }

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
		return New(NotFound, "There is no such record.")
	default:
		return New(Internal, "Something went wrong on our side.").Because(err)
	}
}

// Busy asks the caller to come back shortly.
func Busy(cause error) *Error {
	return &Error{Code: Unavailable, Detail: "The service is unavailable. Try again shortly.", RetryAfter: 2 * time.Second, Cause: cause}
}

// Fields collects every failing input, so that all are reported at once.
type Fields []Field

// Check records err, if there is one, against the field.
func (f *Fields) Check(field string, err error) {
	if err != nil {
		f.Add(field, err.Error())
	}
}

func (f *Fields) Add(field, message string) { *f = append(*f, Field{field, message}) }

// Require records the field when its value is empty.
func (f *Fields) Require(field, value string) {
	if value == "" {
		f.Add(field, "is required")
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
func Invalid(field, message string) error {
	return (&Fields{{field, message}}).Err()
}

// Taken is the error for a value that must be unique.
func Taken(code Code, field, detail string) error {
	return &Error{Code: code, Detail: detail, Fields: Fields{{field, "is already in use"}}}
}

// Wait words a duration for people, rounding up: "40 seconds", "15 minutes", "7 days".
func Wait(d time.Duration) string {
	unit, name := time.Second, "second"
	switch {
	case d >= 48*time.Hour:
		unit, name = 24*time.Hour, "day"
	case d >= 2*time.Hour, d == time.Hour:
		unit, name = time.Hour, "hour"
	case d >= time.Minute:
		unit, name = time.Minute, "minute"
	}
	if n := (d + unit - 1) / unit; n != 1 {
		return fmt.Sprintf("%d %ss", n, name)
	}
	return "1 " + name
}
