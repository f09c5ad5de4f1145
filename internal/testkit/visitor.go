package testkit

import (
	"maps"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"

	"golang.org/x/net/html"
)

// Visitor uses the pages as a browser without JavaScript would.
type Visitor struct {
	*Client
	// Page is the last answer: a page, or a redirect that leaves this machine's servers.
	Page *Response
}

// Visitor starts with no cookies.
func (c *Client) Visitor() *Visitor {
	own, browser := *c, *c.HTTP
	browser.Jar, _ = cookiejar.New(nil)
	own.HTTP = &browser
	return &Visitor{Client: &own}
}

var wantsPage = Header("Accept", "text/html")

// Open loads an address and follows its redirects.
func (v *Visitor) Open(address string) *Response {
	v.T.Helper()
	return v.follow(v.Get(address, wantsPage))
}

// follow stops at a redirect to an app, which in these tests is anything at a path that starts with /cb.
func (v *Visitor) follow(r *Response) *Response {
	v.T.Helper()
	for range 20 {
		next, err := r.Request.URL.Parse(r.Header.Get("Location"))
		Check(v.T, err)
		if r.Header.Get("Location") == "" || strings.HasPrefix(next.Path, "/cb") || next.Hostname() != "localhost" && next.Hostname() != "127.0.0.1" {
			v.Page = r
			return r
		}
		r = v.Get(next.String(), wantsPage)
	}
	v.T.Fatalf("%s: too many redirects", r)
	return nil
}

// Location is where a redirect leads.
func (r *Response) Location() *url.URL {
	r.t.Helper()
	u, err := url.Parse(r.Header.Get("Location"))
	if err != nil || u.String() == "" {
		r.t.Fatalf("%s\nwant a redirect", r)
	}
	return u
}

func attribute(n *html.Node, name string) string {
	for _, a := range n.Attr {
		if a.Key == name {
			return a.Val
		}
	}
	return ""
}

func textOf(n *html.Node) string {
	var text strings.Builder
	for below := range n.Descendants() {
		if below.Type == html.TextNode {
			text.WriteString(below.Data)
		}
	}
	return strings.Join(strings.Fields(text.String()), " ")
}

func (v *Visitor) find(label string) *html.Node {
	v.T.Helper()
	doc, err := html.Parse(strings.NewReader(v.Page.Body))
	Check(v.T, err)
	var link *html.Node
	for n := range doc.Descendants() {
		if n.Type != html.ElementNode || textOf(n) != strings.Join(strings.Fields(label), " ") && attribute(n, "aria-label") != label {
			continue
		}
		if n.Data == "button" {
			return n
		}
		if n.Data == "a" && link == nil {
			link = n
		}
	}
	if link == nil {
		v.T.Fatalf("%s\nhas no button or link %q", v.Page, label)
	}
	return link
}

// Press follows a link, or fills in the form of a button and sends it.
func (v *Visitor) Press(label string, typed ...F) *Response {
	v.T.Helper()
	if pressed := v.find(label); pressed.Data == "a" {
		return v.Open(v.resolve(attribute(pressed, "href")))
	}
	method, action, values := v.Fill(label, typed...)
	if method != "post" {
		return v.Open(action + "?" + values.Encode())
	}
	here := v.Page.Request.URL
	return v.follow(v.Do(http.MethodPost, action, values, Header("Origin", here.Scheme+"://"+here.Host)))
}

func (v *Visitor) resolve(ref string) string {
	v.T.Helper()
	u, err := v.Page.Request.URL.Parse(ref)
	Check(v.T, err)
	return u.String()
}

// Fill fills in the form of a button, and returns what pressing it would send.
func (v *Visitor) Fill(label string, typed ...F) (method, action string, values F) {
	v.T.Helper()
	pressed, values := v.find(label), F{}
	form := pressed
	for form.Data != "form" {
		form = form.Parent
	}
	for n := range form.Descendants() {
		if name := attribute(n, "name"); name != "" && (n.Data != "button" || n == pressed) {
			values[name] = attribute(n, "value")
		}
	}
	for _, more := range typed {
		for name := range more {
			if _, ok := values[name]; !ok {
				v.T.Fatalf("%s\nhas no input %q", v.Page, name)
			}
		}
		maps.Copy(values, more)
	}
	return attribute(form, "method"), v.resolve(attribute(form, "action")), values
}

// SignIn fills in the sign-in page, which is open.
func (v *Visitor) SignIn(name string) *Response {
	v.T.Helper()
	return v.Press("Sign in", F{"username": name + "@example.com", "password": Password})
}

// SignedIn is a Visitor who has signed in as name@example.com.
func (c *Client) SignedIn(name string) *Visitor {
	c.T.Helper()
	v := c.Visitor()
	v.Open("/login")
	v.SignIn(name).Want(http.StatusOK)
	return v
}
