import { quote } from "./fragments.js";

/** The times of a folder's migrations. Undefined where there is no file system, or the folder has another layout. */
function timesIn(folder: string): number[] | undefined {
  try {
    // Not imported, since a Worker's bundle has no such module.
    const text = process.getBuiltinModule("node:fs").readFileSync(`${folder}/meta/_journal.json`, "utf8");
    return JSON.parse(text).entries.map(({ when }: { when: number }) => when);
  } catch {
    return undefined;
  }
}

/** Whether Drizzle's SQLite migrator would apply anything: it runs what is later than its newest row. True if in doubt. */
export async function hasPendingMigrations(
  query: (statement: string) => Promise<unknown[][]>,
  folder: string,
  table: string = "__drizzle_migrations",
): Promise<boolean> {
  const times = timesIn(folder);
  const rows = times && (await query(`select max(created_at) from ${quote(table)}`).catch(() => undefined));
  const newest = rows?.[0]?.[0];
  return !times || !newest || !times.every((time) => time <= Number(newest));
}
