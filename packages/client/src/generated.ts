// What generated files import. Applications have no use for these.
export { openClient } from "./client.js";
export { instances } from "./instances.js";
