package config

import (
	"errors"
	"fmt"
	"regexp"
)

var (
	variableRE     = regexp.MustCompile(`\$\{[A-Za-z_][A-Za-z0-9_]*\}`)
	shellDefaultRE = regexp.MustCompile(`\$\{[A-Za-z_][A-Za-z0-9_]*:?[-?=+][^}]*\}`)
	bareVariableRE = regexp.MustCompile(`^\$[A-Z][A-Z0-9]*(_[A-Z0-9]+)+$`)
)

// expand replaces ${NAME}. It refuses the slips that would quietly leave a placeholder, or nothing, in the
// place of a setting that security rests on.
func (l *loader) expand(typed string, s setting) (text string, err error) {
	if shellDefaultRE.MatchString(typed) {
		return "", errors.New("has a shell default such as ${NAME:-…}, which is not supported; write ${NAME}")
	}
	if s.secret && bareVariableRE.MatchString(typed) {
		l.warn("%s is taken literally; to read a variable, put its name in braces, as in ${NAME}", s.path)
	}
	text = variableRE.ReplaceAllStringFunc(typed, func(ref string) string {
		value, ok := l.env[ref[2:len(ref)-1]]
		if !ok {
			err = fmt.Errorf("uses %s, which is not set; export it, or write the value here", ref)
		}
		if l.expanded += len(value); l.expanded > maxExpandedBytes {
			err, value = fmt.Errorf("is too much: %w", errTooMuch), ""
		}
		return value
	})
	if err == nil && text == "" && typed != "" && (s.secret || s.key() == "jwks_uri" || s.path == "issuer" || s.path == "database.url" ||
		s.path == "mfa.required_for" || s.isCondition()) {
		err = fmt.Errorf("is %s, which is empty; give the variable a value", typed)
	}
	return text, err
}
