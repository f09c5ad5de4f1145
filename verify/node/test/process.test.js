import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { eventually, stopWallClock, verdict } from "./support/setup.js";
import { follow, newKey, StandIn } from "./support/stand-in.js";

function run(t, source) {
  const child = spawn(process.execPath, ["--input-type=module", "--eval", source], { cwd: new URL(".", import.meta.url), stdio: ["pipe", "pipe", "inherit"] });
  t.after(() => child.kill("SIGKILL"));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return { child, exited: once(child, "exit"), line: async () => (await lines.next()).value };
}

const following = (issuer) => `
  import { createVerifier } from "@mintmark/verify";
  const verifier = await createVerifier(${JSON.stringify({ issuer: issuer.url, audience: issuer.audience })});
  const verdict = (token) => verifier.verify(token).then(() => "ok", (error) => error.code);`;

test("a process that was stopped refuses a token that was revoked meanwhile", { skip: process.platform === "win32" }, async (t) => {
  const issuer = await StandIn.start(t);
  const { child, line } = run(t, `${following(issuer)} process.stdin.on("data", async (token) => console.log(await verdict(String(token))));`);
  const token = await issuer.token({ sid: "s" });
  child.stdin.write(token);
  assert.equal(await line(), "ok");
  await eventually(() => issuer.held.size === 1);

  child.kill("SIGSTOP");
  await sleep(500);
  issuer.release(); // this answer waits in the child's socket, and says that there is no news
  issuer.revokeQuietly({ sid: "s" });
  child.stdin.write(token);
  await sleep(700);
  child.kill("SIGCONT");
  assert.equal(await line(), "revoked");
});

test("a script that never closes its verifier runs to its end, and then exits", { timeout: 60_000 }, async (t) => {
  const issuer = await StandIn.start(t);
  const { child, line, exited } = run(
    t,
    `${following(issuer)}
    import { text } from "node:stream/consumers";
    import { createTestIssuer } from "@mintmark/verify/testing";
    await createVerifier((await createTestIssuer()).options);
    const token = await text(process.stdin);
    console.log(await verdict(token));
    const real = Date.now;
    Date.now = () => real() + 5000;
    console.log(await verdict(token));`,
  );
  await eventually(() => issuer.held.size === 1);
  // Nothing but the verifier then holds the script open while it waits for the key, and for the catch-up.
  issuer.keys.unshift(await newKey());
  child.stdin.end(await issuer.token());
  assert.deepEqual([await line(), await line(), await exited], ["ok", "ok", [0, null]]);
});

test("close leaves no connection and no timer, and the verifier answers from what it knows", async (t) => {
  const freeze = stopWallClock(t);
  const [timeouts, intervals] = ["setTimeout", "setInterval"].map((name) => t.mock.method(globalThis, name).mock);
  const { issuer, verifier } = await follow(t);
  const [good, unknown] = [await issuer.token(), await issuer.token({}, await newKey())];
  verifier.close();
  verifier.close();
  const asked = issuer.requests.length;
  freeze(61_000);
  assert.deepEqual([await verdict(verifier, good), await verdict(verifier, unknown)], ["ok", "invalid"]);
  await eventually(() => issuer.requests.every(({ socket }) => socket.destroyed));
  const timers = [...timeouts.calls, ...intervals.calls].map(({ result }) => result);
  assert.ok(timers.length > 0 && timers.every((timer) => timer._destroyed));
  await sleep(300);
  assert.deepEqual([issuer.requests.length, issuer.logged], [asked, []]);
});

test("only the entries for MCP import a package other than jose", async (t) => {
  const hook = `export function resolve(name, context, next) {
    if (!/^(node:|file:|\\.|jose$|@mintmark\\/verify)/.test(name)) throw new Error(name);
    return next(name, context);
  }`;
  const { line } = run(
    t,
    `import { register } from "node:module";
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
    for (const entry of ["", "/express", "/fastify", "/fetch", "/http", "/testing"]) await import("@mintmark/verify" + entry);
    await import("@mintmark/verify/mcp").catch((error) => console.log(error.message));`,
  );
  assert.equal(await line(), "@modelcontextprotocol/server");
});
