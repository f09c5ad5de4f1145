import { once } from "node:events";
import { createServer, request } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { createVerifier } from "@mintmark/verify";
import { createTestIssuer } from "@mintmark/verify/testing";
import { patience } from "../../src/issuer/follower.js";

// A busy machine must not pass for an issuer that is out of reach.
const [REAL_PATIENCE_MS, LONG_PATIENCE_MS] = [patience.ms, 60_000];
patience.ms = LONG_PATIENCE_MS;

/** For a test in which the issuer never answers. */
export function realPatience(t) {
  patience.ms = REAL_PATIENCE_MS;
  t.after(() => (patience.ms = LONG_PATIENCE_MS));
}

export async function startVerifier(t, options) {
  const verifier = await createVerifier(options);
  t.after(verifier.close);
  return verifier;
}

/** The package's test issuer, and a verifier that follows it. */
export async function start(t, options) {
  const issuer = await createTestIssuer();
  t.after(issuer.close);
  return { issuer, verifier: await startVerifier(t, { ...issuer.options, ...options }) };
}

/** "ok", or the code of the refusal. */
export const verdict = (verifier, token) =>
  verifier.verify(token).then(
    () => "ok",
    (error) => error.code ?? Promise.reject(error),
  );

export async function eventually(holds) {
  const deadline = performance.now() + 30_000;
  while (!(await holds())) {
    if (performance.now() > deadline) throw new Error(`this never held: ${holds}`);
    await sleep(5);
  }
}

/** Stops the wall clock, so that a busy machine is not taken for a freeze. Moving it on by over 750 ms is one. */
export function stopWallClock(t) {
  const real = Date.now;
  let now = real();
  Date.now = () => now;
  t.after(() => (Date.now = real));
  return (ms) => (now += ms);
}

export async function listen(t, listener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  t.after(() => server.close().closeAllConnections());
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

/** Unlike fetch, it sends the path as it is, and a header once for each of its values. */
export async function call(origin, path, headers = {}, method = "GET") {
  const [response] = await once(request(origin, { path, method, headers, agent: false }).end(), "response");
  const { statusCode: status } = response;
  return { status, headers: response.headers, body: await text(response), verdict: `${status} ${response.headers["www-authenticate"] ?? ""}`.trim() };
}

export const bearer = (token) => ({ Authorization: `Bearer ${token}` });
export const encode = (data) => Buffer.from(data).toString("base64url");
