package main

import (
	"bufio"
	"bytes"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"time"
)

// conn is one keep-alive connection. It is leaner than http.Client, because the load shares the servers' cores.
type conn struct {
	net.Conn
	in   *bufio.Reader
	out  []byte
	body bytes.Buffer
	// prove, if set, makes a DPoP proof for each request.
	prove func() string
	// header is the last answer's.
	header http.Header
}

func dial(addr string) (*conn, error) {
	c, err := net.Dial("tcp", addr)
	if err != nil {
		return nil, err
	}
	return &conn{Conn: c, in: bufio.NewReader(c)}, c.SetDeadline(time.Now().Add(5 * time.Minute))
}

// send makes a POST if there is a body. It fails unless the answer is a success that holds want. What it
// returns is good until the next call.
func (c *conn) send(path, authorization, body, want string) ([]byte, error) {
	method := "POST "
	if body == "" {
		method = "GET "
	}
	c.out = append(append(append(c.out[:0], method...), path...), " HTTP/1.1\r\nHost: localhost\r\n"...)
	if authorization != "" {
		c.out = append(append(append(c.out, "Authorization: "...), authorization...), "\r\n"...)
	}
	if c.prove != nil {
		c.out = append(append(append(c.out, "DPoP: "...), c.prove()...), "\r\n"...)
	}
	if body != "" {
		c.out = append(strconv.AppendInt(append(c.out, "Content-Type: application/x-www-form-urlencoded\r\nContent-Length: "...), int64(len(body)), 10), "\r\n"...)
	}
	if _, err := c.Write(append(append(c.out, "\r\n"...), body...)); err != nil {
		return nil, err
	}
	response, err := http.ReadResponse(c.in, nil)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	c.header = response.Header
	c.body.Reset()
	if _, err = c.body.ReadFrom(response.Body); err == nil && (response.StatusCode/100 != 2 || !bytes.Contains(c.body.Bytes(), []byte(want))) {
		err = fmt.Errorf("%s answered %s, without %s: %.300s", path, response.Status, want, &c.body)
	}
	return c.body.Bytes(), err
}

// field cuts a string out of JSON that is known to hold no escapes.
func field(body []byte, name string) string {
	_, rest, _ := bytes.Cut(body, []byte(`"`+name+`":"`))
	value, _, _ := bytes.Cut(rest, []byte(`"`))
	return string(value)
}
