package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
)

// DefaultFile is read when no file is named and it exists.
const DefaultFile = "config.yaml"

// Options say where settings come from, in rising precedence.
type Options struct {
	File    string
	Environ []string // as from os.Environ
	Listen  string   // the --listen flag
	// Running is the config that this one is to replace in a running server.
	Running *Config
}

// loader gathers every problem, so that one run reports them all.
type loader struct {
	*Config
	env      map[string]string
	problems []error
	// expanded counts the bytes of the file's values, with aliases and variables filled in.
	expanded int
}

// maxProblems is how many are listed. A file with more is seldom a config file.
const maxProblems = 50

// Load reads and checks the settings. It connects to nothing.
func Load(opts Options) (*Config, error) {
	l := &loader{Config: defaults(), env: map[string]string{}}
	for _, pair := range opts.Environ {
		name, value, _ := strings.Cut(pair, "=")
		l.env[name] = value
	}
	l.readConventionalVariables()
	if opts.Running != nil { // a file that has gone is an error, not a return to the defaults
		opts.File = opts.Running.file
	}
	if err := l.readFileIfAny(opts.File); err != nil {
		return nil, err
	}
	if opts.Running != nil && opts.Running.hasFileSettings() && !l.hasFileSettings() { // as after a failed `render >config.yaml`
		return nil, fmt.Errorf("%s has no settings now; to go back to the defaults, restart", l.file)
	}
	l.addAppClient()
	l.addConventionalProviders()
	l.readVariables()
	if opts.Listen != "" {
		l.sources["listen"] = "--listen"
		l.setFromOutside(l.at("listen"), opts.Listen)
	}
	l.keepFixed(opts.Running)
	if len(l.problems) == 0 {
		l.check()
	}
	if len(l.problems) > maxProblems {
		l.problems = append(l.problems[:maxProblems], errors.New("there are more problems; mend these first"))
	}
	if len(l.problems) > 0 {
		return nil, errors.Join(l.problems...)
	}
	return l.Config, nil
}

func (l *loader) readFileIfAny(name string) error {
	optional := name == ""
	if optional {
		name = DefaultFile
	}
	file, err := os.Open(name)
	if optional && errors.Is(err, fs.ErrNotExist) {
		if _, err := os.Stat("config.yml"); err == nil {
			l.warn("config.yml is not read; rename it to config.yaml, or name it with --config")
		}
		return nil
	}
	if err != nil {
		return fmt.Errorf("cannot read the config file: %w; check the --config flag", err)
	}
	defer file.Close()
	l.file = name
	return l.readFile(name, file)
}

// problem is a setting that is wrong. Its message continues the setting's path.
type problem struct{ source, path, message string }

func (p problem) Error() string {
	if p.source == "" {
		return p.path + " " + p.message
	}
	return p.source + ": " + p.path + " " + p.message
}

// fail records a problem at the place where the setting, or the nearest thing around it, was set.
func (l *loader) fail(path, format string, args ...any) {
	at := path
	for !l.isSet(at) && at != "" {
		at = at[:max(strings.LastIndexAny(at, ".["), 0)]
	}
	l.problems = append(l.problems, problem{l.sources[at], path, fmt.Sprintf(format, args...)})
}

func (l *loader) warn(format string, args ...any) {
	l.Warnings = append(l.Warnings, fmt.Sprintf(format, args...))
}
