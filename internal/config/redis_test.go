package config

import (
	"reflect"
	"strings"
	"testing"
	"time"
)

func TestRedisURLs(t *testing.T) {
	const local = "localhost:6379"
	for raw, want := range map[string]Redis{
		"redis://":                     {Network: "tcp", Addr: local},
		"redis://[::1]/3/":             {Network: "tcp", Addr: "[::1]:6379", Database: 3},
		"redis://:p%40ss@cache:7000/1": {Network: "tcp", Addr: "cache:7000", Database: 1, Login: []string{"p@ss"}},
		"redis://ada:pw@/1?db=4&db=5":  {Network: "tcp", Addr: local, Database: 5, Login: []string{"ada", "pw"}},
		"redis://ada@":                 {Network: "tcp", Addr: local},

		"redis://ada@?auth_empty_password=1":                           {Network: "tcp", Addr: local, Login: []string{"ada", ""}},
		"unix://:pw@/run/redis.sock?db=2&client_name=id":               {Network: "unix", Addr: "/run/redis.sock", Database: 2, ClientName: "id", Login: []string{"pw"}},
		"redis://?pool_size=8&max_active_conns=3&idle_timeout=30":      {Network: "tcp", Addr: local, Connections: 3, IdleTime: 30 * time.Second},
		"redis://?pool_size=8&conn_max_lifetime=1h&idle_timeout=-1":    {Network: "tcp", Addr: local, Connections: 8, Lifetime: time.Hour},
		"redis://?protocol=3&dial_timeout=3&max_retries=2&pool_fifo=1": {Network: "tcp", Addr: local},
	} {
		if got, err := ParseRedisURL(raw); err != nil || !reflect.DeepEqual(*got, want) {
			t.Errorf("%s: %+v, %v; want %+v", raw, got, err, want)
		}
	}
	for raw, skips := range map[string]bool{"rediss://cache": false, "rediss://cache?skip_verify=true": true} {
		if got, err := ParseRedisURL(raw); err != nil || got.TLS.ServerName != "cache" || got.TLS.InsecureSkipVerify != skips {
			t.Errorf("%s: %+v, %v", raw, got, err)
		}
	}
}

func TestABadRedisURLIsNotQuoted(t *testing.T) {
	for raw, want := range map[string]string{
		"hunter2":                       "must be redis://",
		"http://:hunter2@cache":         "must be redis://",
		"redis://:hunter2/@cache":       "percent-encoded",
		"redis://:1/hunter2@cache":      "percent-encoded",
		"redis://:1?hunter2@cache":      "no option",
		"redis://cache/-1":              "must be redis://",
		"redis://cache/1/2":             "must be redis://",
		"unix://":                       "must be redis://",
		"redis://cache?skip_verify=1":   "no option",
		"rediss://?skip_verify=hunter2": "skip_verify as true or false",
		"redis://?pool_size=hunter2":    "pool_size as a number",
		"redis://?idle_timeout=hunter2": "idle_timeout as a duration",
	} {
		if _, err := ParseRedisURL(raw); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: %v; want %q", raw, err, want)
		}
	}
}
