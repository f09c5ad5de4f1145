// An app on either major version of the MCP TypeScript SDK. It takes commands from mcp/typescript_test.go, a line of JSON each.
import { createInterface } from "node:readline";

const [server, name, redirect, encoded] = process.argv.slice(2);
const settings = JSON.parse(encoded);
const current = settings.package === "client";
const sdk = current
  ? await import("@modelcontextprotocol/client")
  : {
      ...(await import("@modelcontextprotocol/sdk/client/index.js")),
      ...(await import("@modelcontextprotocol/sdk/client/auth.js")),
      ...(await import("@modelcontextprotocol/sdk/client/streamableHttp.js")),
    };
const dpop = settings.dpop ? await sdk.DpopSession.create() : undefined;

const lines = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
const receive = async () => JSON.parse((await lines.next()).value ?? process.exit());
const reply = (message) => console.log(JSON.stringify(message));

/** Records the refreshes of one round of calls, and lets them go together. */
class Round {
  refreshes = [];
  /** An SDK also sends requests that no call waits for. None may spill into the next round. */
  requests = [];

  constructor(callers) {
    this.awaited = callers;
    this.released = new Promise((resolve) => (this.release = resolve));
  }

  async refresh(sent, send) {
    if (--this.awaited === 0) this.release();
    await this.released;
    const response = await send();
    this.refreshes.push({ sent, error: (await response.clone().json()).error });
    return response;
  }
}

let round;
const plainFetch = fetch;
globalThis.fetch = (url, init) => {
  const form = new URLSearchParams(String(init?.body));
  const send = () => plainFetch(url, init);
  const request = form.get("grant_type") === "refresh_token" ? round.refresh(form.get("refresh_token"), send) : send();
  round.requests.push(request);
  return request;
};

/** Stands for one process of the app, with its own copy of what the app has stored. */
class Caller {
  constructor(stored) {
    this.stored = stored;
    this.provider = {
      redirectUrl: redirect,
      clientMetadata: { client_name: name, redirect_uris: [redirect], ...settings.app },
      clientMetadataUrl: settings.document,
      clientInformation: () => stored.client,
      saveClientInformation: (client) => (stored.client = client),
      tokens: () => stored.tokens,
      saveTokens: (tokens) => (stored.tokens = tokens),
      codeVerifier: () => stored.verifier,
      saveCodeVerifier: (verifier) => (stored.verifier = verifier),
      discoveryState: () => stored.discovery,
      saveDiscoveryState: (discovery) => (stored.discovery = discovery),
      invalidateCredentials: (what) => (what === "all" ? Object.keys(stored) : [what]).forEach((key) => delete stored[key]),
      redirectToAuthorization: (url) => (this.signIn = String(url)),
      ...(dpop && { dpop: () => dpop }),
    };
  }

  relaunched() {
    const stored = structuredClone(this.stored);
    if (stored.tokens) stored.tokens.access_token = "expired";
    return new Caller(stored);
  }

  async call(command) {
    this.signIn = undefined;
    try {
      if (!this.client) {
        const client = new sdk.Client({ name: "agent", version: "1" });
        this.transport = new sdk.StreamableHTTPClientTransport(new URL(server), { authProvider: this.provider });
        await client.connect(this.transport);
        this.client = client;
      }
      const result = await this.client.callTool({ name: command.tool, arguments: command.arguments });
      return result.isError ? { error: JSON.stringify(result.content) } : { output: result.structuredContent };
    } catch (error) {
      if (!(error instanceof sdk.UnauthorizedError) || !this.signIn) return { error: String(error) };
      if (!command.attended) return { signIn: true };
    }
    reply({ open: this.signIn });
    const callback = new URL((await receive()).callback).searchParams;
    await this.transport.finishAuth(current ? callback : callback.get("code"));
    return this.call({ ...command, attended: false });
  }
}

for (let callers = [new Caller({ client: settings.listed && { client_id: settings.listed } })]; ; ) {
  const command = await receive();
  if (command.relaunch) {
    callers = Array.from({ length: command.relaunch }, (_, i) => callers[i % callers.length].relaunched());
  } else {
    round = new Round(callers.length);
    const answers = await Promise.all(callers.map((caller) => caller.call(command).finally(round.release)));
    await Promise.allSettled(round.requests);
    reply({ answers, refreshes: round.refreshes });
  }
}
