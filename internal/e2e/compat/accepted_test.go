package compat

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// A guard is a kind of promise in which a difference may be harmless. Data, columns and locks are not among them.
type guard string

const (
	goGuard         guard = "go"
	openAPIGuard    guard = "openapi"
	routeGuard      guard = "routes"
	commandGuard    guard = "commands"
	settingGuard    guard = "settings"
	variableGuard   guard = "variables"
	constraintGuard guard = "constraints"
	nameGuard       guard = "names"
	javaScriptGuard guard = "javascript"
	pythonGuard     guard = "python"
	exportGuard     guard = "export"
)

var guards = []guard{
	goGuard, openAPIGuard, routeGuard, commandGuard, settingGuard, variableGuard, constraintGuard, nameGuard, javaScriptGuard, pythonGuard, exportGuard,
}

// An exception is an entry of a release's accepted.json: a difference, word for word as its guard reports it.
type exception struct {
	Guard      guard  `json:"guard"`
	Difference string `json:"difference"`
	Reason     string `json:"reason"`
}

// judge fails the test for each difference from the release that is not accepted.
func (r release) judge(t *testing.T, g guard, differences []string) {
	t.Helper()
	var accepted []exception
	Check(t, json.Unmarshal(r.read(t, "accepted.json"), &accepted))
	if found := objections(g, differences, accepted); len(found) > 0 {
		t.Errorf("%s: a program written against release %s may break (see Compatibility in docs/contributing.md):\n%s", g, r.name(), strings.Join(found, "\n"))
	}
}

// objections includes entries that match nothing, which would otherwise wait there to excuse a real break.
func objections(g guard, differences []string, accepted []exception) []string {
	found := sortedSet(differences)
	for _, e := range accepted {
		switch i := slices.Index(found, e.Difference); {
		case e.Reason == "" || !slices.Contains(guards, e.Guard):
			found = append(found, fmt.Sprintf("accepted.json: %q needs a reason and a known guard", e.Difference))
		case e.Guard != g:
		case i < 0:
			found = append(found, fmt.Sprintf("accepted.json: %q is stale; delete it", e.Difference))
		default:
			found = slices.Delete(found, i, i+1)
		}
	}
	return found
}

// lost compares two lists of facts. Additions are free.
func lost(released, today []string) (differences []string) {
	for _, fact := range released {
		if !slices.Contains(today, fact) {
			differences = append(differences, "lost: "+fact)
		}
	}
	return differences
}

func TestAnExceptionExcusesOnlyItsOwnDifference(t *testing.T) {
	differences := lost([]string{"GET /a", "GET /b"}, []string{"GET /b", "GET /c"})
	const gone = "lost: GET /a"
	for name, row := range map[string]struct {
		accepted []exception
		want     []string
	}{
		"none":            {nil, []string{gone}},
		"its own":         {[]exception{{routeGuard, gone, "why"}}, []string{}},
		"another guard's": {[]exception{{goGuard, gone, "why"}}, []string{gone}},
		"stale":           {[]exception{{routeGuard, "lost: GET /b", "why"}}, []string{gone, `accepted.json: "lost: GET /b" is stale; delete it`}},
		"no reason":       {[]exception{{routeGuard, gone, ""}}, []string{gone, `accepted.json: "lost: GET /a" needs a reason and a known guard`}},
		"unknown guard":   {[]exception{{"route", gone, "why"}}, []string{gone, `accepted.json: "lost: GET /a" needs a reason and a known guard`}},
	} {
		t.Run(name, func(t *testing.T) { Equal(t, objections(routeGuard, differences, row.accepted), row.want) })
	}
}
