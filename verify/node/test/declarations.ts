// tsc fails here when an entry's source and its declarations differ, in their names or in their types.
import type * as express from "../src/express.js";
import type * as fastify from "../src/fastify.js";
import type * as fetch from "../src/fetch.js";
import type * as http from "../src/http.js";
import type * as index from "../src/index.js";
import type * as mcpV1 from "../src/mcp-v1.js";
import type * as mcp from "../src/mcp.js";
import type * as testing from "../src/testing/index.js";

type Same<Source extends Declared, Declared> = [Declared] extends [Source] ? true : false;
type Holds<Claim extends true> = Claim;

export type Entries = [
  Holds<Same<typeof index, typeof import("@mintmark/verify")>>,
  Holds<Same<typeof express, typeof import("@mintmark/verify/express")>>,
  Holds<Same<typeof fastify, typeof import("@mintmark/verify/fastify")>>,
  Holds<Same<typeof fetch, typeof import("@mintmark/verify/fetch")>>,
  Holds<Same<typeof http, typeof import("@mintmark/verify/http")>>,
  Holds<Same<typeof mcp, typeof import("@mintmark/verify/mcp")>>,
  Holds<Same<typeof mcpV1, typeof import("@mintmark/verify/mcp-v1")>>,
  Holds<Same<typeof testing, typeof import("@mintmark/verify/testing")>>,
];
