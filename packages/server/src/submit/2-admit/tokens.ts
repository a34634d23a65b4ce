import {
  comparedTokens,
  type Issue,
  intervalSpelling,
  mapLeaves,
  PARENT_VERSION,
  pick,
  type Row,
  sameValue,
  withIssues,
} from "#protocol";
import { comparedAs } from "../../define/compared-as.js";
import { type Field, isAllKey } from "../../define/entity.js";
import { leafOf } from "../../drizzle/columns.js";
import { type Change, issueOn } from "../changeset/change.js";
import { existingParents } from "../compositions/seams.js";
import { tokensOfUnlink } from "../links/seams.js";

/** The tokens that a change must name: those that are compared, as far as its client can know them. */
export function tokensOf(change: Change): readonly string[] {
  const { set, op, values, original, actions, ensureUnchanged, known, link } = change;
  const tokens = comparedTokens(set.roles, { op, values, actions, isGuarded: ensureUnchanged });
  if (link && op === "delete") return tokensOfUnlink(change, tokens);
  if (!known) return tokens;
  // A field added since this client was generated is a token only because the whole entity is checked.
  const asked = tokens.filter((field) => {
    const options = set.entity.fields.get(field)?.options;
    const isNamed = known.has(field) || field in values || field in original;
    return isNamed || !options || options.timestamp || options.concurrencyCheck;
  });
  // No generated client knows none of the tokens. A write that says so would name no version at all.
  return asked.length > 0 ? asked : tokens;
}

const missing = ({ ifMatch }: Change): string =>
  ifMatch
    ? "Is missing. Send the parent's timestamp in this field."
    : 'Its original is missing. Send the value that you loaded in "original", or regenerate the client.';

/** A write that does not say which version it saw is refused before anything is read. */
export function requireTokens(changes: readonly Change[]): void {
  const issues: Issue[] = [];
  const parents = existingParents(changes);
  for (const change of changes) {
    const tokens = change.op === "insert" ? (parents.has(change) ? [PARENT_VERSION] : []) : tokensOf(change);
    for (const field of tokens) {
      if (!(field in change.original)) issues.push(issueOn(change, field, missing(change)));
    }
    if (change.ensureUnchanged && change.op !== "insert" && tokens.length === 0 && !isAllKey(change.set.entity)) {
      issues.push(
        issueOn(change, null, "This entity has no token, so nothing can show that it is unchanged. Mark one."),
      );
    }
  }
  if (issues.length > 0) throw withIssues("PRECONDITION_REQUIRED", issues);
}

/**
 * The tokens whose originals the stored row no longer has. A soft delete moves its row's version, and its client is not
 * told where to. So a restore is judged by the values of all that a client can write.
 */
export function staleFields(change: Change, store: Row): string[] {
  const isJudged = (field: string): boolean => change.set.roles.updatable.has(field) || field === PARENT_VERSION;
  // An optional field may be set without an original. A restore that does so must conflict over it.
  const named = (): Row => ({ ...change.original, ...pick(change.set.roles.optional, change.values) });
  const compared = change.isRestore ? Object.keys(named()).filter(isJudged) : tokensOf(change);
  return compared.filter(
    (field) => !sameToken(change.set.entity.fields.get(field), change.original[field], store[field]),
  );
}

/** An interval is given in its session's `IntervalStyle`, and the original may have been read under another. */
function sameToken(field: Field | undefined, original: unknown, stored: unknown): boolean {
  if (sameValue(original, stored)) return true;
  if (!field || comparedAs(leafOf(field.column)) !== "interval") return false;
  const respell = (text: unknown): unknown =>
    (typeof text === "string" && intervalSpelling.read(text, field.stored)?.stored) || text;
  return sameValue(mapLeaves(original, respell), mapLeaves(stored, respell));
}
