/** @typedef {(value: unknown) => boolean} Test */

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @param {unknown} value */
export const isString = (value) => typeof value === "string";

/** @param {unknown} value */
export const isBoolean = (value) => typeof value === "boolean";

/**
 * Tests a list's members. Like objectWith, it removes those that are null.
 * @param {Test} test
 * @returns {Test}
 */
export const listOf = (test) => (value) => {
  if (!Array.isArray(value)) return false;
  if (value.includes(null)) value.splice(0, value.length, ...value.filter((member) => member !== null));
  return value.every(test);
};

/**
 * Tests an object's members, each of which may be absent. One that is null counts as absent and is deleted, so that what
 * passes has the types that are declared for it.
 * @param {Record<string, Test>} members
 * @returns {Test}
 */
export function objectWith(members) {
  const tests = Object.entries(members);
  return (value) =>
    isObject(value) &&
    tests.every(([name, test]) => {
      if (value[name] === null) delete value[name];
      return value[name] === undefined || test(value[name]);
    });
}

/**
 * It does not throw, because the errors of JSON.parse quote their input.
 * @param {string} text
 * @returns {unknown} undefined for what is not JSON
 */
export function parseJson(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/**
 * Refuses an object that repeats a name, which two parsers could read differently (RFC 7515 §4).
 * @param {string} text
 */
export function parseUniqueObject(text) {
  const value = parseJson(text);
  if (!isObject(value)) return undefined;
  let depth = 0;
  let names = 0;
  for (const mark of text.replace(/"(?:[^"\\]|\\.)*"/g, "")) {
    if (mark === "{") depth++;
    else if (mark === "}") depth--;
    else if (mark === ":" && depth === 1) names++;
  }
  return names === Object.keys(value).length ? value : undefined;
}
