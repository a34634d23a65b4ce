import { existsSync } from "node:fs";
import { setupError } from "../store/store.js";
import { errorIn } from "./libsql-errors.js";

// The client does not say whether it was given a `syncUrl`. Its protocol is "file" either way.

const REMEDY = "Give sqliteStore a client of its own, whose url is the replica's syncUrl.";

/** Any file takes a temporary table. A replica refuses one itself, or asks its primary, which does. */
export async function refuseReplica(execute: (statement: string) => Promise<unknown>): Promise<void> {
  try {
    await execute("create temp table if not exists _ifmatch_probe (a)");
    await execute("drop table if exists temp._ifmatch_probe");
  } catch (error) {
    // A connection that may only read cannot make one either.
    if (errorIn(error)?.code.startsWith("SQLITE_READONLY")) return;
    // The client's own failures have a code, and so have SQLite's. Those of replication have none.
    if ((error as { code?: string }).code) throw error;
    throw setupError(
      `This libSQL client is an embedded replica, which runs some statements on its file and others on its primary. ${REMEDY}`,
    );
  }
}

/** With `offline: true` a replica behaves as any file does, and only the file beside it gives it away. */
export function replicaWarnings(file: unknown): string[] {
  if (typeof file !== "string" || !existsSync(`${file}-info`)) return [];
  return [
    `${file} seems to be an embedded replica with offline writes. A save is checked against this copy alone, and is lost if another copy has written before the next sync. ${REMEDY}`,
  ];
}
