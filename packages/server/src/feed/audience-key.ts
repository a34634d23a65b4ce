import type { SQL } from "drizzle-orm";
import { type Call, digestOf } from "../call/call.js";
import type { SetModel } from "../define/model.js";
import { fingerprintOf, textOfFragment } from "../drizzle/fingerprint.js";
import type { Dialect } from "../drizzle/tables.js";
import { tokensOf } from "../store/sql-tokens.js";
import type { Filters } from "./filters.js";

/** Stands for all that a pull's rows depend on, but for its cursor. */
export interface AudienceKey {
  readonly text: string;
  /** Whether each scope looks at its own row alone, so that only a write of that row can change its answer. */
  dependsOnRowsAlone(): boolean;
}

/**
 * Undefined for a pull that must read by itself. After `onTransaction`, the same SQL can give each caller other rows, and
 * a scope with no fingerprint cannot be compared with another.
 */
export async function audienceKeyOf(
  call: Call,
  sets: readonly SetModel[],
  filters: Filters,
): Promise<AudienceKey | undefined> {
  const { onTransaction, dialect } = call.runtime.model;
  if (onTransaction.length > 0) return undefined;
  const scopes: SQL[] = [];
  const parts: unknown[] = [];
  for (const set of sets) {
    const { own } = await call.wholeScopeOf(set);
    const rows = own ? fingerprintOf(own) : "all";
    if (rows === undefined) return undefined;
    if (own) scopes.push(own);
    parts.push([set.name, rows, filters.digests[set.name], filters.outside.has(set.name)]);
  }
  return {
    text: digestOf(JSON.stringify([parts, filters.digests])),
    dependsOnRowsAlone: () => scopes.every((scope) => comparesColumnsOnly(textOfFragment(scope), dialect)),
  };
}

const PLAIN_WORD = /^(and|or|not|in|is|null|true|false|like|ilike|between|any|\$?\d+)$/i;
const PLAIN_SIGN = /^[=<>!(),.]$/;
/** PostgreSQL reads these texts as times. */
const MOVING_TIME = /now|today|tomorrow|yesterday/i;

/** Errs towards no. A subquery or a function may read a table that is not logged, or the clock. */
function comparesColumnsOnly(text: string, dialect: Dialect): boolean {
  const tokens = tokensOf(text, dialect);
  return tokens.every((token, at) => {
    if (token.startsWith('"')) return tokens[at + 1] !== "(";
    if (token.startsWith("'")) return !MOVING_TIME.test(token);
    return PLAIN_WORD.test(token) || PLAIN_SIGN.test(token);
  });
}
