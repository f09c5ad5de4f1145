import assert from "node:assert/strict";

// A user with a browser, who signs in and allows whatever is asked. Its function returns the last address.
export function userAt(issuer, username, password) {
  const cookies = new Map();
  return async function browse(url, body) {
    if (!String(url).startsWith(issuer)) return new URL(url);
    const cookie = [...cookies].map((pair) => pair.join("=")).join("; ");
    const response = await fetch(url, { method: body ? "POST" : "GET", body, redirect: "manual", headers: { cookie } });
    for (const set of response.headers.getSetCookie()) cookies.set(...set.split(";")[0].split("="));
    if (response.headers.has("location")) return browse(response.headers.get("location"));
    const page = await response.text();
    assert.equal(response.status, 200, page);
    const action = page.match(/<form method="post" action="([^"]+)"/);
    if (!action) return new URL(url);
    const hidden = [...page.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)].map((m) => m.slice(1));
    return browse(new URL(action[1], url), new URLSearchParams({ ...Object.fromEntries(hidden), username, password, decision: "allow" }));
  };
}
