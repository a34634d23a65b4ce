/**
 * Whether one request may wait for a promise, a timer or a turn that belongs to another. On Cloudflare Workers it may not:
 * I/O belongs to the request that began it, and a request that is cancelled stops where it is, with no `finally`. There,
 * requests share only values that are complete.
 */
export const requestsMayShareWork: boolean =
  (globalThis as { navigator?: { userAgent?: string } }).navigator?.userAgent !== "Cloudflare-Workers";
