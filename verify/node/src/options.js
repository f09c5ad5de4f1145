import { randomBytes } from "node:crypto";
import { isObject, isString } from "./json.js";
import { parseWebUrl } from "./urls.js";
import { describeResource } from "./web/metadata.js";

/**
 * @import { Logger, Metadata, VerifierOptions } from "../types/index.js"
 * @typedef {ReturnType<typeof readOptions>} Settings
 */

const MIN_NONCE_KEY_BYTES = 32;

/** @type {(keyof VerifierOptions)[]} */
const names = ["issuer", "audience", "maxStalenessSeconds", "leewaySeconds", "baseUrl", "agent", "logger", "now", "publicUrl", "nonceKey", "metadata"];

/** @type {Logger} Stdout may be a program's output. */
const stderr = { warn: (message) => console.warn(message), info: (message) => console.warn(message) };

/** @param {VerifierOptions} options */
export function readOptions(options) {
  demand(isObject(options), "createVerifier needs options, with at least issuer and audience");
  refuseUnknown(options, names, "option");
  const { issuer, audience, maxStalenessSeconds = 0, leewaySeconds = 0, agent, logger = stderr, now = () => Date.now(), metadata } = options;
  const baseUrl = options.baseUrl || issuer;
  demand(parseWebUrl(issuer), "issuer must be a URL such as https://id.example.com");
  demand(isString(audience) && audience, "audience is required, as one string: without it, a token for any other API would pass");
  demand(maxStalenessSeconds === 0 || isWithin(maxStalenessSeconds, 1, Infinity), "maxStalenessSeconds must be a number: 0, or at least 1");
  demand(isWithin(leewaySeconds, 0, 60), "leewaySeconds must be a number from 0 to 60, after which revocations are no longer published");
  demand(parseWebUrl(baseUrl), "baseUrl must be a URL such as http://mintmark:8080");
  demand(agent === undefined || (isObject(agent) && "addRequest" in agent), "agent must be an Agent of node:http or node:https");
  demand(typeof logger?.warn === "function" && typeof logger.info === "function", "logger must have the methods warn and info");
  demand(typeof now === "function" && Number.isFinite(now()), "now must be a function that returns milliseconds, like Date.now");
  return {
    issuer,
    audience,
    maxStalenessMs: maxStalenessSeconds * 1000,
    leewayMs: leewaySeconds * 1000,
    baseUrl: baseUrl.replace(/\/$/, ""),
    agent,
    logger,
    now,
    nonceKey: readNonceKey(options.nonceKey),
    publicRoot: readPublicRoot(options),
    resource: metadata === undefined ? undefined : readMetadata(metadata, options),
  };
}

/** @param {VerifierOptions["nonceKey"]} given */
function readNonceKey(given = "") {
  demand(isString(given) || given instanceof Uint8Array, "nonceKey must be a string or a Uint8Array");
  if (given.length === 0) return randomBytes(MIN_NONCE_KEY_BYTES);
  const key = Buffer.from(given);
  demand(key.length >= MIN_NONCE_KEY_BYTES, `nonceKey must have at least ${MIN_NONCE_KEY_BYTES} bytes`);
  return key;
}

/**
 * The API's public address with no final slash, if that is known. It never comes from Host or X-Forwarded-Host: with
 * those, another API that got a token and a proof could replay both here under its own name.
 * @param {VerifierOptions} options
 */
function readPublicRoot({ publicUrl, audience }) {
  if (!publicUrl) return parseWebUrl(audience)?.origin;
  const isPlain = parseWebUrl(publicUrl)?.hasUser === false && !/[?#]/.test(publicUrl);
  demand(isPlain, "publicUrl must be a URL such as https://api.example.com, with no user, query or fragment");
  return publicUrl.replace(/\/$/, "");
}

/**
 * @param {Metadata} metadata
 * @param {VerifierOptions} options
 */
function readMetadata(metadata, { issuer, audience }) {
  demand(isObject(metadata), "metadata must be an object; {} is enough");
  refuseUnknown(metadata, ["name", "scopes"], "member of metadata");
  const { name = "", scopes = [] } = metadata;
  const id = parseWebUrl(audience);
  demand(id && !id.hasUser && !audience.includes("#"), "with metadata, audience must be the URL that clients connect to, with no user or fragment");
  demand(isString(name), "metadata.name must be a string");
  demand(Array.isArray(scopes), "metadata.scopes must be an array of strings");
  for (const scope of scopes) {
    demand(isString(scope) && /^[!#-[\]-~]+$/.test(scope), `metadata.scopes has ${JSON.stringify(scope)}, which is not one scope`); // RFC 6749 §3.3
  }
  return describeResource({ id, audience, issuer, name, scopes });
}

/**
 * A misspelt option would silently leave its protection off.
 * @param {object} given
 * @param {string[]} known
 * @param {string} kind
 */
function refuseUnknown(given, known, kind) {
  for (const name of Object.keys(given)) {
    demand(known.includes(name), `there is no ${kind} ${JSON.stringify(name)}; use one of ${known.join(", ")}`);
  }
}

/**
 * @param {unknown} value
 * @param {number} least
 * @param {number} most
 */
const isWithin = (value, least, most) => typeof value === "number" && value >= least && value <= most;

/**
 * @param {unknown} condition
 * @param {string} otherwise
 * @returns {asserts condition}
 */
export function demand(condition, otherwise) {
  if (!condition) throw new TypeError(`verify: ${otherwise}`);
}
