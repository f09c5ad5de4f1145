package client

import "testing"

func TestEquivalentResources(t *testing.T) {
	audiences := []string{
		"https://mcp.example.com", "https://slash.example.com/", "http://kiosk.example.com/a/~b%2Fc", "https://[2001:db8::a]:8443",
		"urn:acme:Orders", "billing", "https://both.example.com", "https://both.example.com/",
	}
	for resource, want := range map[string]string{
		"https://mcp.example.com/":                      "https://mcp.example.com",
		"HTTPS://MCP.Example.com:443":                   "https://mcp.example.com",
		"https://%6Dcp.example.com:/a/..":               "https://mcp.example.com",
		"https://slash.example.com":                     "https://slash.example.com/",
		"http://kiosk.example.com:80/x/../a/./%7eb%2fc": "http://kiosk.example.com/a/~b%2Fc",
		"https://[2001:DB8::A]:8443/":                   "https://[2001:db8::a]:8443",
		"URN:acme:%4Frders":                             "urn:acme:Orders",
		"https://both.example.com/":                     "https://both.example.com/",

		"http://mcp.example.com": "", "https://mcp.example.com:80": "", "https://mcp.example.com//": "", "https://mcp.example.com?": "",
		"https://mcp.example.com/#": "", "https://ada@mcp.example.com": "", "https://mcp.example.com.": "", "https://mcp.example.com/\n": "",
		"http://kiosk.example.com/a/~b/c": "", "http://kiosk.example.com/A/~b%2Fc": "", "http://kiosk.example.com/a/~b%2Fc/": "",
		"http://\u212aiosk.example.com/a/~b%2Fc": "", "%68ttps://mcp.example.com": "", "urn:acme:orders": "", "Billing": "", "%62illing": "", "": "",
	} {
		if got, found := spelling(audiences, resource); got != want || found != (want != "") {
			t.Errorf("%q names %q, %v; want %q", resource, got, found, want)
		}
	}
}
