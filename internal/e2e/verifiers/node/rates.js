// Measures the verifier beside bare jose. It reads {issuer, audience, tokens} on stdin, and prints tokens a second as JSON.
// One token is checked at a time, so although WebCrypto works on Node's thread pool, only one thread is ever busy.
import { json } from "node:stream/consumers";
import { setImmediate as breathe } from "node:timers/promises";
import { createVerifier } from "@mintmark/verify";
import { decodeProtectedHeader, importJWK, jwtVerify } from "jose";

/** Tokens in a turn. Turns are short, so that a busy machine slows both sides alike. */
const TURN = 50;
const NEW_BUDGET_MS = 3000;
const REPEATED_BUDGET_MS = 1500;

const { issuer, audience, tokens } = /** @type {{ issuer: string, audience: string, tokens: string[] }} */ (await json(process.stdin));
if (new Set(tokens).size !== tokens.length || tokens.length < 4 * TURN) throw new Error(`this needs at least ${4 * TURN} tokens, all distinct`);

const verifier = await createVerifier({ issuer, audience });
const key = await importKeyOf(tokens[0] ?? "");
/** @param {string} token */
const bare = (token) => jwtVerify(token, key, { issuer, audience });

const turns = Array.from({ length: Math.floor(tokens.length / TURN) }, (_, index) => tokens.slice(index * TURN, (index + 1) * TURN));
const warmUp = turns.splice(0, Math.ceil(turns.length / 10));
await compare(warmUp, 500);
const [bareNew, verifyNew] = await compare(turns, NEW_BUDGET_MS);
const seen = Array(200).fill(warmUp[0]);
await compare(seen.slice(0, 10), 500);
const [bareRepeated, verifyRepeated] = await compare(seen, REPEATED_BUDGET_MS);
verifier.close();
console.log(JSON.stringify({ bare_new: bareNew, verify_new: verifyNew, bare_repeated: bareRepeated, verify_repeated: verifyRepeated }));

/** @param {string} token */
async function importKeyOf(token) {
  const discovery = await (await fetch(`${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`)).json();
  /** @type {import("jose").JSONWebKeySet} */
  const { keys } = await (await fetch(discovery.jwks_uri)).json();
  const jwk = keys.find(({ kid }) => kid === decodeProtectedHeader(token).kid);
  if (!jwk) throw new Error("the issuer does not publish the first token's key");
  return importJWK(jwk);
}

/**
 * Gives each turn to both sides, which alternate in going first. A refusal ends the program.
 * @param {string[][]} turns
 * @param {number} budgetMs
 * @returns {Promise<number[]>} the rates of jose and of the verifier
 */
async function compare(turns, budgetMs) {
  const sides = [bare, verifier.verify].map((check) => ({ check, ms: 0 }));
  const deadline = performance.now() + budgetMs;
  let count = 0;
  for (const [index, turn] of turns.entries()) {
    for (const side of index % 2 ? sides.toReversed() : sides) {
      // As from a request, each is a new string, whose hash V8 has yet to work out.
      const copies = turn.map((token) => Buffer.from(token).toString());
      await breathe();
      const began = performance.now();
      for (const token of copies) await side.check(token);
      side.ms += performance.now() - began;
    }
    count += turn.length;
    if (performance.now() > deadline) break;
  }
  return sides.map(({ ms }) => Math.round((count * 1000) / ms));
}
