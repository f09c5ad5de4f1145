// Prints what each entry point of the package in a folder exports, one name to a line.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { pathToFileURL } from "node:url";

const folder = process.argv[2];
const { name, exports } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
for (const [path, entry] of Object.entries(exports.default ? { ".": exports } : exports)) {
  if (!entry.default) continue; // package.json itself
  for (const exported of Object.keys(await import(pathToFileURL(join(folder, entry.default)).href))) {
    console.log(`${posix.join(name, path)}: ${exported}`);
  }
}
