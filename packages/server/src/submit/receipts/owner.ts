import { encodeValue, isDate } from "#protocol";
import { type Call, digestOf } from "../../call/call.js";
import type { ServiceModel } from "../../define/model.js";
import { valuesIn } from "../../drizzle/fragments.js";
import type { Receipt } from "../../store/store.js";
import type { FirstAnswer } from "../5-answer/server-answer.js";
import type { Replay } from "./replay.js";

// Receipts are kept by user. A service with no identity has one user, though scopes or policies may show its callers
// different rows, and two of them may choose the same id. There a receipt carries a mark of who made it:
//
// | The receipt's mark                | It is this caller's                                             |
// | --------------------------------- | --------------------------------------------------------------- |
// | Has this caller's scopes          | Yes                                                             |
// | Has other scopes, or is not there | If the changes are the same, and the caller can see their rows  |
//
// The second case is there because a scope can change between a request and its retry, which must not be applied twice.
// Under a random id, the changes are taken to be the same.

const SEPARATOR = " ";

/** Whether callers who see different rows can share a user. */
export const hasAnonymousTenants = ({ identity, sets, onTransaction }: ServiceModel): boolean =>
  !identity && (onTransaction.length > 0 || [...sets.values()].some(({ rules }) => rules.scope));

/** Stands for what the caller can see of the sets in an answer. A date in a scope is most often the present, and is left out. */
export async function scopeMark(call: Call, names: readonly string[]): Promise<string> {
  const parts: unknown[] = [];
  for (const name of [...new Set(names)].sort()) {
    const set = call.runtime.model.sets.get(name);
    const scope = set && (await call.mayRead(set)) && (await call.scopeOf(set));
    parts.push(scope ? valuesIn(scope).filter((value) => !isDate(value)) : scope);
  }
  return digestOf(JSON.stringify(encodeValue(parts)));
}

/** A receipt's `digest`, with the mark after it. */
export const marked = (digest: string | null, scopes: string, content: string): string =>
  [digest ?? "", scopes, content].join(SEPARATOR);

export function unmarked({ digest: text }: Receipt): {
  digest: string | null;
  scopes?: string | undefined;
  content?: string | undefined;
} {
  const [digest, scopes, content] = text?.split(SEPARATOR) ?? [];
  return { digest: digest || null, scopes, content: content ?? (digest || undefined) };
}

/** Nobody guesses such an id. */
export const isRandom = (id: string): boolean => /^[0-9a-f]{32}/i.test(id.replaceAll("-", ""));

/** `content` is undefined for a withdrawal, which has no changes to compare. */
export async function isOwnReceipt(
  call: Call,
  id: string,
  receipt: Receipt,
  { answer, isAllVisible }: Replay,
  content: string | undefined,
): Promise<boolean> {
  const mark = unmarked(receipt);
  const hasSameScopes = mark.scopes === (await scopeMark(call, setsIn(answer.first)));
  // What `onTransaction` makes of a caller does not show in the scopes.
  if (hasSameScopes && (call.runtime.model.onTransaction.length === 0 || isRandom(id))) return true;
  // An updated client may pack the same edits in another way.
  if (isAllVisible && isRandom(id)) return true;
  const isSameContent = content === undefined || mark.content === undefined || content === mark.content;
  return isSameContent && (isAllVisible || (mark.scopes === undefined && isRandom(id)));
}

/** The sets of the changes that an answer is for. The parents that follow them in `saved` are left out. */
export function setsIn({ saved: { layouts, rows }, parentsFrom }: FirstAnswer): string[] {
  const used = new Set(rows.slice(0, rows.length - parentsFrom.length).map(([layout]) => layout));
  return layouts.filter((_, at) => used.has(at)).map(({ set }) => set);
}
