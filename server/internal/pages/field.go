package pages

import "github.com/mintmark/mintmark/internal/base/words"

// field is one labelled input.
type field struct {
	speech
	Page                                                frame
	Name, Label, Type, Autocomplete, Value, Error, Help string
	Required, Focused, Fixed, typed                     bool
}

// Field keeps what was typed, except for secrets, and shows the field's error beside it.
func (f frame) Field(name, label, inputType, autocomplete string) field {
	in := field{speech: f.speech, Page: f, Name: name, Label: label, Type: inputType, Autocomplete: autocomplete, Required: true, typed: f.v.Form.Has(name)}
	if inputType != "password" && autocomplete != "one-time-code" {
		in.Value = f.Value(name)
	}
	in.Error, in.Focused = f.noteFor(name)
	return in
}

// NewPassword is a field that states the whole policy.
func (f frame) NewPassword(name, label string) field {
	policy := f.v.Config().Password
	rule := words.Say("password.length", "count", policy.MinLength)
	if policy.RequireClasses {
		rule = words.Say("password.length_and_classes", "count", policy.MinLength)
	}
	return f.Field(name, label, "password", "new-password").Hint(f.Language().Text(rule.Then(words.Say("password.not_common"))))
}

func (in field) Optional() field {
	in.Required = false
	return in
}

func (in field) Focus() field {
	in.Focused = true
	return in
}

func (in field) Hint(help string) field {
	in.Help = help
	return in
}

// Or fills in the present value, unless the form is being shown again with what was typed.
func (in field) Or(present string) field {
	if !in.typed {
		in.Value = present
	}
	return in
}

// Is shows a value that cannot be changed.
func (in field) Is(value string) field {
	in.Value, in.Fixed = value, true
	return in
}
