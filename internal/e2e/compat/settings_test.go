package compat

import (
	"encoding"
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/config"
)

func TestEverySettingIsStillThere(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) { r.judge(t, settingGuard, lost(r.lines(t, "settings.txt"), settings())) })
}

// settings lists each key of the config file with what it takes, as in "clients[].grants[] string".
func settings() []string { return settingsUnder("", reflect.TypeFor[config.Config]()) }

func settingsUnder(path string, of reflect.Type) (all []string) {
	switch {
	case of == reflect.TypeFor[time.Duration]():
		return []string{path + " duration"}
	case of == reflect.TypeFor[json.RawMessage]():
		return []string{path + " free-form"}
	case reflect.PointerTo(of).Implements(reflect.TypeFor[encoding.TextUnmarshaler]()):
		return []string{path + " string"}
	}
	switch of.Kind() {
	case reflect.Pointer:
		return settingsUnder(path, of.Elem())
	case reflect.Slice:
		return settingsUnder(path+"[]", of.Elem())
	case reflect.Map:
		return settingsUnder(path+".*", of.Elem())
	case reflect.Struct:
		for field := range of.Fields() {
			if key, _, _ := strings.Cut(field.Tag.Get("yaml"), ","); key != "" {
				all = append(all, settingsUnder(strings.TrimPrefix(path+"."+key, "."), field.Type)...)
			}
		}
		return all
	}
	return []string{path + " " + of.Kind().String()}
}
