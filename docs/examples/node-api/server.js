// An Express API that accepts Mintmark's tokens, and refuses them within a second of a logout.
//
//   npm ci && node docs/examples/node-api/server.js
//
// docs/node.md says how to install the package in a project of your own.
import { createVerifier } from "@mintmark/verify";
import { authenticate, requireRole } from "@mintmark/verify/express";
import express from "express";

const issuer = process.env.ISSUER ?? "http://localhost:8080";
const audience = process.env.AUDIENCE ?? issuer;
const port = Number(process.env.PORT ?? 8081);

// DPoP proofs name the address that clients call, which here is not the audience.
const verifier = await createVerifier({ issuer, audience, publicUrl: `http://localhost:${port}` });

const app = express();
app.use(authenticate(verifier));

app.get(["/", "/hello"], (request, response) => {
  response.json({ sub: request.claims?.sub, email: request.claims?.email });
});

app.get("/admin", requireRole("ADMIN"), (request, response) => {
  response.json({ sub: request.claims?.sub, role: request.claims?.role });
});

app.listen(port, "127.0.0.1", (error) => {
  if (error) throw error;
});
