import type { SQL } from "drizzle-orm";
import { type Call, digestOf } from "../call/call.js";
import type { SetModel } from "../define/model.js";
import { fingerprintOf, textOfFragment } from "../drizzle/fingerprint.js";
import type { Dialect } from "../drizzle/tables.js";
import { tokensOf } from "../store/sql-tokens.js";
import type { Pulled } from "./gather.js";

/** Stands for all that a pull's rows depend on, but for its cursor. */
export interface AudienceKey {
  readonly text: string;
  /**
   * Stands for the same without the scopes' values. Undefined unless each scope looks at its own row alone, so that it is
   * quick, and only a write of that row can change its answer.
   */
  plainForm(): string | undefined;
}

/**
 * Undefined for a pull that must read by itself. After `onTransaction` or under policies, the same SQL can give each caller
 * other rows. And a scope with no fingerprint cannot be compared with another.
 */
export async function audienceKeyOf(
  call: Call,
  { sets, filters, projection }: Pulled,
): Promise<AudienceKey | undefined> {
  const { onTransaction, dialect } = call.runtime.model;
  if (onTransaction.length > 0 || call.runtime.database.hasPolicies) return undefined;
  if (sets.some((set) => showsCustomValues(call, set))) return undefined;
  const scopes: (SQL | undefined)[] = [];
  for (const set of sets) scopes.push((await call.wholeScopeOf(set)).own);
  const fingerprints = scopes.map((scope) => (scope ? fingerprintOf(scope) : "all"));
  if (fingerprints.includes(undefined)) return undefined;
  const asked = [sets.map((set) => [set.name, filters.outside.has(set.name), projection.toRead(set)]), filters.digests];
  return {
    text: digestOf(JSON.stringify([asked, fingerprints, call.scopeVersion])),
    plainForm() {
      const texts = scopes.map((scope) => (scope ? textOfFragment(scope) : ""));
      return texts.every((text) => comparesColumnsOnly(text, dialect)) ? JSON.stringify([asked, texts]) : undefined;
    },
  };
}

/** A custom type may give instances of any class, of which an interceptor cannot be handed a copy. */
const showsCustomValues = (call: Call, set: SetModel): boolean =>
  call.interceptorsOf(set).some(({ downloadResponse }) => downloadResponse) &&
  Object.values(set.description.fields).some(({ kind }) => kind === "custom" || kind === "array");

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
