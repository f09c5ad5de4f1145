package config

import (
	"encoding/base64"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func webhookSecret(size int) string {
	return "whsec_" + base64.StdEncoding.EncodeToString([]byte(strings.Repeat("k", size)))
}

func TestWebhooks(t *testing.T) {
	c := mustLoad(t, `webhooks:
  - {id: my-crm, url: "https://name:word@crm.example.com:8443/in?key=k", events: ["user.*", user.created, "*.deleted"]}
  - {id: all, url: "http://app:3000", secret: "${SECRET}"}`,
		"SECRET="+webhookSecret(24), "MINTMARK_WEBHOOKS_MY_CRM_SECRET="+webhookSecret(32)+"  "+webhookSecret(64))
	if crm := c.Webhook("my-crm"); len(crm.Keys) != 2 || len(crm.Keys[1]) != 64 || crm.ShownURL != "https://crm.example.com:8443/in" {
		t.Errorf("got %+v", crm)
	}
	for eventType, want := range map[string][]string{"user.created": {"my-crm", "all"}, "org.deleted": {"my-crm", "all"}, "login.failed": {"all"}} {
		if got := c.Subscribers(eventType); !slices.Equal(got, want) {
			t.Errorf("%s goes to %q; want %q", eventType, got, want)
		}
	}
	if len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0], "webhooks[1].url is plain http") {
		t.Errorf("warnings = %q", c.Warnings)
	}
}

func TestBadWebhooks(t *testing.T) {
	good := webhookSecret(32)
	item := func(id, url, secret, more string) string {
		return fmt.Sprintf("\n  - {id: '%s', url: '%s', secret: '%s'%s}", id, url, secret, more)
	}
	url := func(url string) string { return item("a", url, good, "") }
	secret := func(secret string) string { return item("a", "https://h", secret, "") }
	events := func(events string) string { return item("a", "https://h", good, ", events: "+events) }
	for items, want := range map[string]string{
		item("", "https://h", good, ""):                                         "c.yaml:2: webhooks[0].id is required",
		item("a-b", "https://h", good, "") + item("A_b", "https://h", good, ""): "c.yaml:3: webhooks[1].id is required, must be unique",
		strings.Repeat(url("https://h"), 101):                                   "more than 100",
		url(""):                                                                 "url must be an http or https URL",
		url("ftp://u:hush@h"):                                                   "url must be an http or https URL",
		url("https://u:hush/x@h"):                                               "url must be an http or https URL",
		url("https://h:99999/?hush"):                                            "url must be an http or https URL",
		url("https://h/?hush#x"):                                                "no fragment",
		url("https://u:12/hush@h"):                                              "has an @ after its host",
		secret(""):                                                              "must be one secret",
		secret(good + " " + good + " " + good):                                  "must be one secret",
		"\n  - id: a\n    url: https://h\n    secret:":                          "secret is required",
		secret(good[6:]):                                                        "must be whsec_",
		secret(good + "," + good):                                               "with a space between",
		secret(good + " whsec_hush!"):                                           "must be whsec_",
		secret(webhookSecret(23)):                                               "24 to 64 bytes",
		secret(webhookSecret(65)):                                               "24 to 64 bytes",
		events("[]"):                                                            "events is empty",
		events("[user.created, user.craeted]"):                                  `events[1] is "user.craeted", which matches no type of event; did you mean "user.created"?`,
		events("[users.*]"):                                                     `did you mean "user.*"?`,
		events("[org]"):                                                         `did you mean "org.*"?`,
		events("[USER_DELETED]"):                                                `did you mean "user.deleted"?`,
		events("['user.[']"):                                                    "matches no type",
	} {
		_, err := load(t, "webhooks:"+items)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hush") || strings.Contains(err.Error(), good[6:20]) {
			t.Errorf("%.200s\ngave %v; want %q, and no secret", items, err, want)
		}
	}
	if _, err := load(t, "webhooks:"+secret(good), "MINTMARK_WEBHOOKS_A_SECRET="); err == nil || !strings.Contains(err.Error(), "secret is empty; give") {
		t.Errorf("an empty variable gave %v", err)
	}
}
