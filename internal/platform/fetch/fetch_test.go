package fetch

import (
	"net"
	"net/http"
	"strconv"
	"testing"
	"time"
)

// The guard is only asked. Nothing here opens a connection.
func TestTheGuardJudgesAddresses(t *testing.T) {
	const never, underLoopback, always = 0, 1, 2
	for address, allowed := range map[string]int{
		"93.184.216.34": always, "1.1.1.1": always, "2606:4700::1111": always, "172.32.0.1": always, "100.128.0.1": always,
		"127.0.0.1": underLoopback, "127.8.9.10": underLoopback, "::1": underLoopback,
		"0.0.0.0": never, "::": never, "10.0.0.1": never, "172.16.0.1": never, "172.31.255.255": never, "192.168.1.1": never,
		"169.254.169.254": never, "100.100.100.200": never, "192.0.0.192": never, "198.18.0.1": never, "192.0.2.1": never,
		"224.0.0.1": never, "255.255.255.255": never, "fd00:ec2::254": never, "fe80::1": never, "fe80::1%eth0": never, "ff02::1": never,
		"::ffff:127.0.0.1": never, "::ffff:10.0.0.1": never, "::ffff:169.254.169.254": never, "::127.0.0.1": never,
		"64:ff9b::a00:1": never, "2002:a00:1::1": never, "2001::1": never, "2001:db8::1": never, "localhost": never, "": never,
	} {
		for loopback, least := range map[bool]int{false: always, true: underLoopback} {
			for _, port := range []string{"443", "8443"} {
				if err := Guard(loopback)("tcp4", net.JoinHostPort(address, port), nil); (err == nil) != (allowed >= least) {
					t.Errorf("%s port %s, under a loopback issuer %v: %v", address, port, loopback, err)
				}
			}
		}
	}
	if Guard(true)("udp4", "1.1.1.1:443", nil) == nil {
		t.Error("UDP is allowed")
	}
}

var noon = time.Date(2030, 1, 31, 12, 0, 0, 0, time.UTC)

func TestFreshness(t *testing.T) {
	in := func(d time.Duration) []string { return []string{noon.Add(d).Format(http.TimeFormat)} }
	for _, row := range []struct {
		header http.Header
		want   time.Duration
	}{
		{http.Header{}, 10 * time.Minute},
		{http.Header{"Cache-Control": {"public, Max-Age=3600"}}, time.Hour},
		{http.Header{"Cache-Control": {"public", `max-age="300"`}}, 5 * time.Minute},
		{http.Header{"Cache-Control": {"max-age=3600"}, "Age": {"600"}}, 50 * time.Minute},
		{http.Header{"Cache-Control": {"max-age=3600, no-store"}}, time.Minute},
		{http.Header{"Cache-Control": {"max-age=-5"}}, time.Minute},
		{http.Header{"Cache-Control": {"max-age=99999999999999999999"}}, 24 * time.Hour},
		{http.Header{"Cache-Control": {"max-age=120"}, "Expires": in(time.Hour)}, 2 * time.Minute},
		{http.Header{"Expires": in(time.Hour)}, time.Hour},
		{http.Header{"Expires": in(time.Hour), "Date": in(-time.Hour)}, 2 * time.Hour},
		{http.Header{"Expires": {"0"}, "Age": {"5"}}, time.Minute},
	} {
		if got := freshness(row.header, noon); got != row.want {
			t.Errorf("%v: %s; want %s", row.header, got, row.want)
		}
	}
}

func FuzzFreshness(f *testing.F) {
	f.Add("max-age=60, private", "30", "Thu, 31 Jan 2030 13:00:00 GMT", "Thu, 31 Jan 2030 12:00:00 GMT")
	f.Fuzz(func(t *testing.T, control, age, expires, date string) {
		if got := freshness(http.Header{"Cache-Control": {control}, "Age": {age}, "Expires": {expires}, "Date": {date}}, noon); got < MinFresh || got > maxFresh {
			t.Fatal(got)
		}
	})
}

func TestOneSiteCannotTakeEverySlot(t *testing.T) {
	var s slots
	var held []func()
	take := func(site string) bool {
		release, ok := s.take(site)
		if ok {
			held = append(held, release)
		}
		return ok
	}
	for take("greedy") {
	}
	if len(held) != maxSiteFetches {
		t.Fatalf("one site has %d slots", len(held))
	}
	for take(strconv.Itoa(len(held))) {
	}
	if len(held) != maxFetches {
		t.Fatalf("%d slots are taken", len(held))
	}
	for _, release := range held {
		release()
	}
	if len(s.bySite) != 0 || !take("greedy") {
		t.Fatal("slots were not given back")
	}
}
