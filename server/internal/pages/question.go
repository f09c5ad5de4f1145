package pages

import (
	"maps"
	"net/http"
	"net/url"
)

// Question comes before a destructive form is carried out.
type Question struct{ Title, Text, Button, Back string }

// Ask runs action if the form has been confirmed. Otherwise it shows the question, which sends the same form again.
func (v *Visit) Ask(q Question, action func() error) error {
	if v.Form.Has("confirmed") {
		return action()
	}
	return v.showQuestion(q, false)
}

// AskWithCode is Ask for a question whose answer is a code of the second factor.
func (v *Visit) AskWithCode(q Question, action func(code string) error) error {
	if v.Failure == nil && v.c.Request().Method == http.MethodPost {
		return action(v.Form.Get("code"))
	}
	return v.showQuestion(q, true)
}

func (v *Visit) showQuestion(q Question, takesCode bool) error {
	fields := maps.Clone(v.Form)
	maps.DeleteFunc(fields, func(name string, _ []string) bool {
		return name == "csrf" || name == onceField || name == "code" || name == localesParam
	})
	return Render(v, "confirm", q.Title, struct {
		Question
		TakesCode bool
		Action    string
		Fields    url.Values
	}{q, takesCode, v.Along(v.c.Request().URL.EscapedPath()), fields})
}
