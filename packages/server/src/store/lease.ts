import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Cells } from "./driver.js";
import { unavailable } from "./store.js";

// One process at a time migrates a database. A lock would need a connection of its own, which not every driver has. So the
// process holds a *lease*: a row of `_ifmatch_meta` that it renews, and that runs out if the process is killed.

const LEASE_MS = 10_000;
const RENEW_MS = 3000;
const POLL_MS = 100;

/** How a dialect reaches the lease. Each statement is a transaction. */
export interface LeaseAccess {
  /** SQL for the database's time in milliseconds. */
  readonly now: string;
  read(statement: string): Promise<Cells[]>;
  write(statement: string): Promise<Cells[]>;
  /** Makes `_ifmatch_meta`, unless it is there. */
  prepare(): Promise<void>;
  /** The statement failed only because another connection holds the database. */
  isBusy(error: unknown): boolean;
}

export interface Lease {
  /** Waits for the lease again, if it has run out while the process was busy, and another has taken it. */
  regain(): Promise<void>;
}

const IS_LEASE = "_ifmatch_meta.name = 'migrating'";

/** Runs `work` once no other process migrates. It waits for that for `patienceMs` at most. */
export async function withLease<T>(
  access: LeaseAccess,
  patienceMs: number,
  work: (lease: Lease) => Promise<T>,
): Promise<T> {
  // The value is the lease's end, in 13 digits, and then its holder.
  const holder = randomUUID();
  const value = `(${access.now} + ${LEASE_MS}) || '${holder}'`;
  const isOurs = `substr(_ifmatch_meta.value, 14) = '${holder}'`;
  const isFree = `(${isOurs} or cast(substr(_ifmatch_meta.value, 1, 13) as bigint) < ${access.now})`;

  async function take(): Promise<boolean> {
    // Those who wait only read, so that they never hold up the migration.
    if ((await access.read(`select 1 from _ifmatch_meta where ${IS_LEASE} and not ${isFree}`)).length > 0) return false;
    const taken = await access.write(
      `insert into _ifmatch_meta (name, value) values ('migrating', ${value}) on conflict (name) do update set value = excluded.value where ${isFree} returning 1`,
    );
    return taken.length > 0;
  }

  async function until(attempt: () => Promise<boolean>): Promise<void> {
    const deadline = Date.now() + patienceMs;
    let failure: unknown;
    for (;;) {
      try {
        if (await attempt()) return;
      } catch (error) {
        if (!access.isBusy(error)) throw error;
        failure = error;
      }
      if (Date.now() >= deadline) throw unavailable("Another process is still migrating the database.", failure);
      await sleep(POLL_MS);
    }
  }

  await until(() => access.prepare().then(() => true));
  await until(take);
  // A renewal or a release that fails only lets the lease run out.
  const attempt = (statement: string): Promise<unknown> => access.write(statement).catch(() => {});
  const renewal = `update _ifmatch_meta set value = ${value} where ${IS_LEASE} and ${isOurs}`;
  const timer = setInterval(() => void attempt(renewal), RENEW_MS);
  try {
    return await work({ regain: () => until(take) });
  } finally {
    clearInterval(timer);
    await attempt(`delete from _ifmatch_meta where ${IS_LEASE} and ${isOurs}`);
  }
}
