import { existsSync } from "node:fs";
import type { ClientWeakness } from "../store/driver.js";
import { errorIn } from "./libsql-errors.js";

// The client does not say whether it was given a `syncUrl`. Its protocol is "file" either way.

const REMEDY = "Give sqliteStore a client of its own, whose url is the replica's syncUrl.";

type Execute = (statement: string) => Promise<unknown>;

/** Undefined for a plain file. */
export async function replicaWeakness(execute: Execute, file: unknown): Promise<ClientWeakness | undefined> {
  if (await forwardsWrites(execute)) {
    const message = `This libSQL client is an embedded replica, which runs some statements on its file and others on its primary, so saves are refused. ${REMEDY}`;
    return { message, refusesWrites: true };
  }
  // With `offline: true` a replica behaves as any file does, and only the file beside it gives it away.
  if (typeof file !== "string" || !existsSync(`${file}-info`)) return undefined;
  const message = `${file} seems to be an embedded replica with offline writes. A save is checked against this copy alone, and is lost if another copy has written before the next sync. ${REMEDY}`;
  return { message, refusesWrites: false };
}

/** Any file takes a temporary table. A replica refuses one itself, or asks its primary, which does. */
async function forwardsWrites(execute: Execute): Promise<boolean> {
  try {
    await execute("create temp table if not exists _ifmatch_probe (a)");
    await execute("drop table if exists temp._ifmatch_probe");
    return false;
  } catch (error) {
    // A connection that may only read cannot make one either.
    if (errorIn(error)?.code.startsWith("SQLITE_READONLY")) return false;
    // The client's own failures have a code, and so have SQLite's. Those of replication have none.
    if ((error as { code?: string }).code) throw error;
    return true;
  }
}
