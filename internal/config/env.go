package config

import (
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
)

const envPrefix = "MINTMARK"

// conventionalVariables are names that hosting platforms and other auth servers have made usual.
var conventionalVariables = map[string]string{
	"DATABASE_URL":               "database.url",
	"REDIS_URL":                  "redis_url",
	"CORS_ALLOWED_ORIGINS":       "cors_origins",
	"EMAIL_VERIFICATION_ENABLED": "email.verification",
	"JWT_ACCESS_EXPIRES_IN":      "tokens.access_ttl",
	"JWT_REFRESH_EXPIRES_IN":     "tokens.refresh_ttl",
}

func (l *loader) root() setting { return setting{value: reflect.ValueOf(l.Config).Elem()} }

// at finds the setting with a path that is known to exist.
func (l *loader) at(path string) setting {
	s := l.root()
	for key := range strings.SplitSeq(path, ".") {
		s, _ = s.child(key)
	}
	return s
}

func (l *loader) readConventionalVariables() {
	for _, name := range slices.Sorted(maps.Keys(conventionalVariables)) {
		l.readVariable(name, l.at(conventionalVariables[name]))
	}
}

// readVariables applies MINTMARK_*. An unknown name is only a warning, because Kubernetes sets names with
// this prefix for a service called mintmark.
func (l *loader) readVariables() {
	known := l.readVariablesUnder(envPrefix, l.root())
	for _, name := range slices.Sorted(maps.Keys(l.env)) {
		injected := strings.HasPrefix(name, envPrefix+"_PORT") || strings.HasPrefix(name, envPrefix+"_SERVICE_")
		if strings.HasPrefix(name, envPrefix+"_") && !injected &&
			!slices.Contains(known, name) && !slices.Contains(known, strings.TrimSuffix(name, "_FILE")) {
			l.warn("%s is not a setting and is ignored; did you mean %s?", name, nearest(name, known))
		}
	}
}

// readVariablesUnder returns the names that it looked for. Clients, providers and webhooks go by their id.
func (l *loader) readVariablesUnder(name string, s setting) (known []string) {
	switch kind := s.value.Kind(); {
	case s.isScalar(), s.isTextMap():
	case kind != reflect.Slice:
		for _, child := range s.children() {
			known = append(known, l.readVariablesUnder(variableName(name, child.key()), child)...)
		}
		return known
	case s.value.Type().Elem().Kind() == reflect.Uint8: // free-form
		return nil
	case !(setting{value: reflect.New(s.value.Type().Elem()).Elem()}).isScalar():
		for i := range s.value.Len() {
			id, _ := s.item(i).child("id")
			known = append(known, l.readVariablesUnder(variableName(name, id.value.String()), s.item(i))...)
		}
		return known
	}
	l.readVariable(name, s)
	return []string{name}
}

var underscores = strings.NewReplacer("-", "_", ".", "_")

func variableName(prefix, key string) string {
	return prefix + "_" + strings.ToUpper(underscores.Replace(key))
}

// readVariable treats an empty variable as unset, which is how Compose passes on a missing one.
func (l *loader) readVariable(name string, s setting) {
	text, file := l.env[name], l.env[name+"_FILE"]
	_, set := l.env[name]
	if set && file == "" && s.isCondition() && strings.Trim(text, ", \t") == "" {
		l.sources[s.path] = name
		l.fail(s.path, blankCondition)
		return
	}
	if text == "" && file == "" {
		if set && (s.key() == "secret" || s.key() == "jwks_uri") {
			l.sources[s.path] = name
			danger := ", which would make the client public"
			if strings.HasPrefix(s.path, "webhooks[") {
				danger = ""
			}
			l.fail(s.path, "is empty%s; give it a value, or unset it", danger)
		}
		return
	}
	l.sources[s.path] = name
	if file != "" {
		if text != "" {
			l.fail(s.path, "is also set by %s_FILE; unset one of them", name)
			return
		}
		l.sources[s.path] = name + "_FILE"
		var err error
		if text, err = readValueFile(file); err != nil {
			l.fail(s.path, "cannot be read: %v", err)
			return
		}
		if text == "" {
			l.fail(s.path, "is read from %s, which is empty", file)
			return
		}
	}
	for path := range l.sources { // the items of a list or map that this replaces
		if strings.HasPrefix(path, s.path+"[") || strings.HasPrefix(path, s.path+".") {
			delete(l.sources, path)
		}
	}
	l.setFromOutside(s, text)
}

// setFromOutside takes the value of a variable or a flag. Only an address to listen on may name another
// variable, since an image has no shell to put in the port that its host assigns. In a secret, ${…} is literal.
func (l *loader) setFromOutside(s setting, text string) {
	var err error
	if s.path == "listen" || s.path == "metrics_listen" {
		text, err = l.expand(text, s)
	}
	if err == nil {
		err = s.set(text)
	}
	if err != nil {
		l.fail(s.path, "%v", err)
	}
}

func readValueFile(name string) (string, error) {
	file, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	text, err := readText(name, file)
	return strings.TrimRight(text, "\n"), err
}
