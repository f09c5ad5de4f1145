import { demand } from "../options.js";

/**
 * Middleware stops a request by not calling back. One that is awaited instead would return, and the request would go on.
 * @param {unknown} callback
 */
export function needCallback(callback) {
  demand(typeof callback === "function", "this middleware takes a callback and cannot be awaited; give it to the framework, or pass the callback on");
}
