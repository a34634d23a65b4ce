import type { ServiceModel } from "../../define/model.js";
import { installedName, shortHash } from "../../store/installation.js";
import { TOKEN } from "../../store/sql-tokens.js";
import type { TablePlan } from "../../store/table-plan.js";
/** PostgreSQL cuts a name at 63 bytes, which could make two of them one. */
export const shortName = (name: string): string => (Buffer.byteLength(name) <= 28 ? name : shortHash(name));

export const LOG_PREFIX = "_ifmatch_log_";
export const logName = (model: ServiceModel): string => LOG_PREFIX + shortName(installedName(model));

export const functionPrefix = (service: string): string => `_ifmatch_${shortHash(service)}_`;

export const prefixOf = (model: ServiceModel): string => functionPrefix(installedName(model));

/** A table's triggers fire in the order of their names. Ours must come last, and "~" sorts after every ASCII letter. */
export const TRIGGER_MARK = "~";

export const NOW_MS = "floor(extract(epoch from clock_timestamp()) * 1000)::bigint";

/** Not from random(), which would disturb an application that has called setseed(). */
export const NONCE = "('x' || right(gen_random_uuid()::text, 12))::bit(48)::bigint";

/** The keys of an advisory lock that a save shares while it holds a composition's parent, so that triggers know it for one. */
export const SAVE_LOCK = "1768320353, 1";

/** Dollar-quoted, with a tag that the text does not hold. */
export function dollarQuoted(text: string): string {
  let tag = "$ifmatch$";
  while (text.includes(tag)) tag = `${tag.slice(0, -1)}_$`;
  return tag + text + tag;
}

const TOKEN_OR_BREAK = new RegExp(`${TOKEN.postgres.source}|\\n`, "g");

/** Moves the later lines in. A line break inside a name or a string is a part of that, and stays as it is. */
export const indented = (sql: string): string =>
  sql.replace(TOKEN_OR_BREAK, (token) => (token === "\n" ? "\n  " : token));

export const doBlock = (declarations: string, body: string): string =>
  `do ${dollarQuoted(`\ndeclare ${declarations}\nbegin\n  ${indented(body)}\nend\n`)}`;

/** A query for a relation's oid and those of all its partitions and heirs, as `member`, each after its parent. */
export const familyOf = (oid: string): string =>
  `with recursive family(member) as (select ${oid}::oid union all select inhrelid from pg_inherits, family where inhparent = member) select member from family`;

export const functionName = (model: ServiceModel, plan: TablePlan, role: string): string =>
  `${prefixOf(model)}${shortName(plan.set.name)}_${role}`;

/** Where a save's writes are noted while it runs, and the setting that names the service which is watching. */
export const WATCH_TABLE = "_ifmatch_writes";
export const WATCH_SETTING = "ifmatch.watching";
