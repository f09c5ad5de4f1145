import { randomUUID } from "node:crypto";
import { calculateJwkThumbprint, exportJWK, generateKeyPair, SignJWT } from "jose";
import { tokenHash } from "../dpop/proof.js";

/** @type {typeof import("../../types/testing.js").createTestKey} */
export const createTestKey = async () => {
  const { publicKey, privateKey } = await generateKeyPair("ES256");
  const jwk = await exportJWK(publicKey);
  return {
    cnf: { jkt: await calculateJwkThumbprint(jwk) },
    proof: (method, url, token, claims) =>
      new SignJWT({ jti: randomUUID(), iat: Math.floor(Date.now() / 1000), htm: method, htu: url, ath: tokenHash(token), ...claims })
        .setProtectedHeader({ typ: "dpop+jwt", alg: "ES256", jwk })
        .sign(privateKey),
  };
};
