import { join } from "node:path";
import Database from "better-sqlite3";
import { scratchFolder } from "./cleanup.js";

async function copy(from, to) {
  const source = new Database(from);
  await source.backup(to);
  source.close();
}

/** Backs a SQLite file up. The result restores it in place, under any running host, as `.restore` does. */
export async function backUp({ address }) {
  const file = join(scratchFolder(), "backup.sqlite");
  await copy(address, file);
  return () => copy(file, address);
}
