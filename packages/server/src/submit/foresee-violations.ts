import { follow, type Issue, pick, type Row, type RowId, rowId, sameValue } from "#protocol";
import type { Scopes } from "../call/call.js";
import { isDecimal, linkedId, type SetModel } from "../define/model.js";
import { isSql } from "../drizzle/fragments.js";
import { fieldsIn } from "../drizzle/tables.js";
import { readLinked } from "../load/include.js";
import type { Budget } from "../store/budget.js";
import { MESSAGES, type Session } from "../store/store.js";
import type { Task } from "../store/task.js";
import { type Change, groupBySet, hasReference, issueOn, writesNothing } from "./changeset/change.js";
import { danglingAmong } from "./changeset/look-up.js";
import { memoize } from "./changeset/memoize.js";
import { namesParent } from "./compositions/seams.js";
import { linksToLiving } from "./soft-delete/seams.js";

// The constraints that a changeset would break, as far as reads can show. It goes by what the Drizzle tables declare.
// Where it is in doubt it says nothing, since the save that gets as far as the writes will find out.

export interface Foresight {
  readonly changes: readonly Change[];
  /** The changes of which it is known what they would write, with their rows. */
  readonly foreseen: ReadonlyMap<Change, Row>;
  /** The rows that the updates among those find. */
  readonly stored: ReadonlyMap<Change, Row>;
  /** The issues so far. */
  readonly found: readonly Issue[];
  readonly scopes: Scopes;
  readonly budget: Budget;
}

/** A change that sets some of a constraint's fields, with the values that its row would have in all of them. */
interface Claim {
  readonly change: Change;
  readonly row: Row;
}

/** The unique indexes on plain columns of all rows. A key that is taken is a conflict, and so is not among them. */
const uniquesOf = memoize(({ entity, key }: SetModel): string[][] =>
  entity.uniques
    .filter(({ parts, where }) => !where && !parts.some(isSql))
    .map(({ parts }) => parts.flatMap((part) => fieldsIn(entity.table, part)))
    .filter((fields) => !key.every((field) => fields.includes(field))),
);

/** A parent that is missing is a conflict too. */
const foreignKeysOf = memoize((set: SetModel): SetModel["entity"]["foreignKeys"] =>
  set.entity.foreignKeys.filter(({ from }) => !from.every((field) => namesParent(set, field))),
);

const setsAny = ({ values }: Change, fields: readonly string[]): boolean => fields.some((field) => field in values);

export function mayViolate(change: Change): boolean {
  const constrained = [...uniquesOf(change.set), ...foreignKeysOf(change.set).map(({ from }) => from)];
  const setsDecimal = Object.keys(change.values).some((field) => isDecimal(change.set, field));
  return setsDecimal || constrained.some((fields) => setsAny(change, fields));
}

export function* foreseeViolations(session: Session, foresight: Foresight): Task<Issue[]> {
  const refused = new Set(foresight.found.map(({ change, field }) => `${change} ${field}`));
  const issues: Issue[] = [];
  for (const [change, row] of foresight.foreseen) {
    for (const field of session.nonNumbers(change.set, pick(Object.keys(change.values), row)))
      if (!refused.has(`${change.index} ${field}`)) issues.push(issueOn(change, field, MESSAGES.unfit));
  }
  for (const [set, group] of groupBySet([...foresight.foreseen.keys()])) {
    const claimsOn = (fields: readonly string[]): Claim[] =>
      group
        .filter((change) => setsAny(change, fields) && !fields.some((field) => refused.has(`${change.index} ${field}`)))
        .map((change) => ({ change, row: pick(fields, foresight.foreseen.get(change) as Row) }))
        .filter(({ row }) => follow(row, fields, fields) && !hasReference(row));
    const blame = (claims: readonly Claim[], fields: readonly string[], message: string): void => {
      for (const { change } of claims)
        for (const field of fields) if (field in set.description.fields) issues.push(issueOn(change, field, message));
    };
    for (const fields of uniquesOf(set))
      blame(yield* duplicating(session, set, fields, claimsOn(fields), foresight), fields, MESSAGES.unique);
    for (const key of foreignKeysOf(set))
      blame(yield* dangling(session, set, key, claimsOn(key.from), foresight), key.from, MESSAGES.missing);
  }
  return issues;
}

function* duplicating(
  session: Session,
  set: SetModel,
  fields: readonly string[],
  claims: readonly Claim[],
  { changes, foreseen, budget }: Foresight,
): Task<Claim[]> {
  const { table } = set.entity;
  // A row may go with another that is deleted, and take its values along.
  const followsDeletes = set.entity.foreignKeys.some((key) => key.followsDeletes);
  const mayCascade = changes.some(
    ({ op, set: other }) => op === "delete" && (followsDeletes || set.references.some((to) => to.set === other)),
  );
  const rows = mayCascade ? [] : claims.map(({ row }) => row);
  const only = [...new Set([...set.key, ...fields])];
  const holders = yield* readLinked(session, rows, { set, from: fields, to: fields }, { only, budget });
  const mayGiveUp = (change: Change): boolean =>
    change.op === "delete" || setsAny(change, fields) || (!writesNothing(change) && !foreseen.has(change));
  const onTable = changes.filter((change) => change.set.entity.table === table);
  const leaving = new Set(onTable.filter(mayGiveUp).map(({ key }) => rowId(set.key, key)));
  const staying = holders.filter((row) => !leaving.has(rowId(set.key, row)));
  const taken = new Set<RowId>(staying.map((row) => linkedId(set, fields, row)));
  return claims.filter(({ row }) => {
    const id = linkedId(set, fields, row);
    const isTaken = taken.has(id);
    taken.add(id);
    return isTaken;
  });
}

/** As in a save, a row outside the caller's scope counts as missing. */
function* dangling(
  session: Session,
  set: SetModel,
  { table, from, to }: SetModel["entity"]["foreignKeys"][number],
  claims: readonly Claim[],
  { changes, stored, scopes, budget }: Foresight,
): Task<Claim[]> {
  const links = set.references.filter((link) => link.set.entity.table === table && sameValue(link.from, from));
  if (!links[0]) return [];
  const { set: target } = links[0];
  const onTable = changes.filter((change) => change.set.entity.table === table);
  const added = new Set(onTable.map(({ key, values }) => linkedId(target, to, { ...key, ...values })));
  const pointsAnew = ({ change, row }: Claim): boolean => !sameValue(row, pick(from, stored.get(change) ?? {}));
  let missing = claims.filter((claim) => pointsAnew(claim) && !added.has(linkedId(target, to, claim.row, from)));
  for (const link of linksToLiving(links))
    missing = yield* danglingAmong(session, missing, link, { scope: scopes.get(link.set), budget });
  return missing;
}
