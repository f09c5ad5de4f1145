package config

import (
	"fmt"
	"net/netip"
	"strconv"
	"strings"
	"time"
)

type Lockout struct {
	Attempts int           `yaml:"attempts"`
	Window   time.Duration `yaml:"window"`
	Duration time.Duration `yaml:"duration"`
}

type Limits struct {
	Enabled      bool     `yaml:"enabled"`
	Login        []Window `yaml:"login"`
	Failures     []Window `yaml:"failures"`
	Register     []Window `yaml:"register"`
	Refresh      []Window `yaml:"refresh"`
	Logout       []Window `yaml:"logout"`
	Callback     []Window `yaml:"callback"`
	Authorize    []Window `yaml:"authorize"`
	Registration []Window `yaml:"registration"`
	Mail         []Window `yaml:"mail"`
	MailRequests []Window `yaml:"mail_requests"`
	API          []Window `yaml:"api"`
	Organization []Window `yaml:"organization"`
}

func defaultLimits() Limits {
	perMinute := func(n int) []Window { return []Window{{n, time.Minute}} }
	return Limits{
		Enabled: true, Login: perMinute(60), Failures: perMinute(10), Register: perMinute(5), Refresh: perMinute(30),
		Logout: perMinute(20), Callback: perMinute(30), Authorize: perMinute(120), API: perMinute(100),
		Mail: []Window{{5, time.Hour}}, MailRequests: []Window{{100, time.Hour}}, Registration: []Window{{60, time.Hour}},
	}
}

// Window allows Count requests in each Period.
type Window struct {
	Count  int
	Period time.Duration
}

// UnmarshalText reads 4/s, 10/m, 5/h, 100/d, or a longer period as in 20/15m.
func (w *Window) UnmarshalText(text []byte) (err error) {
	count, period, _ := strings.Cut(string(text), "/")
	if period = strings.TrimSpace(period); len(period) == 1 {
		period = "1" + period
	}
	_, notBare := strconv.Atoi(period)
	if w.Count, err = strconv.Atoi(strings.TrimSpace(count)); err == nil {
		w.Period, err = ParseDuration(period)
	}
	if err != nil || notBare == nil || w.Count < 1 || w.Period < time.Second {
		return fmt.Errorf("must be a count per s, m, h or d, such as 10/m or 20/15m, not %q; write [] for no limit", text)
	}
	return nil
}

// Network is an address or a range of them.
type Network struct{ netip.Prefix }

func (n *Network) UnmarshalText(text []byte) (err error) {
	if addr, err := netip.ParseAddr(string(text)); err == nil {
		n.Prefix = netip.PrefixFrom(addr.Unmap(), addr.Unmap().BitLen())
		return nil
	}
	if n.Prefix, err = netip.ParsePrefix(string(text)); err != nil {
		return fmt.Errorf("must be an address or a range such as 10.0.0.0/8, not %q", text)
	}
	return nil
}

// TrustsProxy reports whether an address may speak for others in X-Forwarded-For.
func (c *Config) TrustsProxy(addr netip.Addr) bool {
	for _, network := range c.TrustedProxies {
		if network.Contains(addr) {
			return true
		}
	}
	return false
}

func (l *loader) checkLockout() {
	l.between("lockout.attempts", l.Lockout.Attempts, 0, 1000)
	l.lifetime("lockout.window", l.Lockout.Window)
	l.lifetime("lockout.duration", l.Lockout.Duration)
}
