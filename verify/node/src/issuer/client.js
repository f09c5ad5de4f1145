import http from "node:http";
import https from "node:https";
import { parseJson } from "../json.js";

export const REQUEST_TIMEOUT_MS = 10_000;
const MAX_RESPONSE_BYTES = 4 << 20;
const MAX_REDIRECTS = 10;

/**
 * Reads the issuer's documents. It is built on node:http, because a long poll through fetch would keep the process alive,
 * could not shed its dead connections, and is cached by some frameworks. Whoever awaits it must hold the event loop open.
 */
export class Client {
  #givenAgent;
  #agents = { http: new http.Agent({ keepAlive: true }), https: new https.Agent({ keepAlive: true }) };

  /** @param {http.Agent | undefined} agent */
  constructor(agent) {
    this.#givenAgent = agent;
  }

  /**
   * @param {string} address
   * @param {AbortSignal} signal
   * @returns {Promise<unknown>}
   */
  async get(address, signal, timeoutMs = REQUEST_TIMEOUT_MS) {
    signal.throwIfAborted();
    const url = new URL(address);
    const limit = new AbortController();
    const abandon = () => limit.abort(signal.reason);
    const timer = setTimeout(() => limit.abort(new Error("no answer in time")), timeoutMs).unref();
    signal.addEventListener("abort", abandon);
    try {
      return await readDocument(await this.#follow(url, limit.signal));
    } catch (error) {
      const cause = limit.signal.aborted ? limit.signal.reason : error;
      // A failure to reach any of a host's addresses has only a code.
      throw new Error(`GET ${url.origin}${url.pathname}: ${cause.message || cause.code}`, { cause: error });
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", abandon);
    }
  }

  /** The next request makes a new connection. An agent that was given is its owner's to manage. */
  dropConnections() {
    for (const agent of Object.values(this.#agents)) agent.destroy();
  }

  /**
   * @param {URL} url
   * @param {AbortSignal} signal
   */
  async #follow(url, signal) {
    for (let redirects = 0; redirects < MAX_REDIRECTS; redirects++) {
      const response = await this.#send(url, signal);
      const { statusCode = 0, headers } = response;
      if (![301, 302, 303, 307, 308].includes(statusCode) || !headers.location) return response;
      response.destroy();
      const next = new URL(headers.location, url);
      if (url.protocol === "https:" && next.protocol !== "https:") throw new Error("redirected away from https");
      url = next;
    }
    throw new Error("too many redirects");
  }

  /**
   * @param {URL} url
   * @param {AbortSignal} signal
   * @returns {Promise<http.IncomingMessage>}
   */
  #send(url, signal) {
    const [transport, agent] = url.protocol === "https:" ? [https, this.#agents.https] : [http, this.#agents.http];
    return new Promise((resolve, reject) => {
      let answered = false;
      const request = transport.get(url, { agent: this.#givenAgent ?? agent, signal, headers: { Accept: "application/json" } });
      request.on("socket", (socket) => socket.unref());
      request.on("response", (response) => {
        answered = true;
        resolve(response);
      });
      request.on("error", (error) => {
        // A server may close an idle connection just as it is used again, which is no outage.
        if (request.reusedSocket && !answered && !signal.aborted) resolve(this.#send(url, signal));
        else reject(error);
      });
    });
  }
}

/** @param {http.IncomingMessage} response */
async function readDocument(response) {
  const chunks = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > MAX_RESPONSE_BYTES) throw new Error("the answer is over 4 MiB");
    chunks.push(chunk);
  }
  if (response.statusCode !== 200) throw new Error(`${response.statusCode} ${response.statusMessage}`);
  const document = parseJson(Buffer.concat(chunks).toString());
  if (document === undefined) throw new Error("the answer is not JSON");
  return document;
}
