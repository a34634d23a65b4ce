import { vi } from "vitest";

/**
 * Waits until the transactions that are older than a service's log entries have ended, all but the test's `own`. Other
 * suites share the PostgreSQL server, and after a prune a cursor cannot know that theirs wrote nothing to this log.
 */
export function outlastOthers(sql, service, own = 0) {
  const entries = `select xid from _ifmatch_log_${service}`;
  const older = `select from pg_snapshot_xip(pg_current_snapshot()) x where x < any(${entries})`;
  return vi.waitUntil(async () => (await sql(older)).length <= own, { timeout: 100_000 });
}
