import { follow, type IfmatchError, pick, type Row, rowId, withIssues } from "#protocol";
import { linkedId, type SetModel } from "../define/model.js";
import { readLinked } from "../load/include.js";
import { Budget } from "../store/budget.js";
import { lacksTransactions } from "../store/only-batches.js";
import type { BatchRefused } from "../store/plan/plan.js";
import { raisedFor, withRaised } from "../store/raised.js";
import { MESSAGES, type Session, Violation, visible } from "../store/store.js";
import type { Task } from "../store/task.js";
import type { Admitted } from "./2-admit/admit.js";
import { type Change, hasReference, writesNothing } from "./changeset/change.js";
import { danglingAmong } from "./changeset/look-up.js";
import { type Failed, refusalOf, unplacedIssue } from "./changeset/refusal.js";

// A batch fails as a whole, and its error names a constraint at most. So the changes at fault are looked for afterwards,
// by reading. This only words a refusal: where the reads show nothing, each change that may be at fault is named.

/** A change, with some fields of its row as it would have left them. */
interface Claim {
  readonly change: Change;
  readonly row: Row;
}

export async function placeViolation(admitted: Admitted, refused: BatchRefused): Promise<IfmatchError> {
  const { violation } = refused;
  const budget = Budget.whole(admitted.call.runtime.limits.maxReplyBytes);
  const search = violation.kind === "reference" ? danglingChanges : violation.kind === "unique" && duplicatingChanges;
  const found = search
    ? await admitted.call.read((session) => search(session, admitted, refused, budget)).catch(() => [])
    : [];
  const failed = found.length > 0 ? found : suspects(admitted, violation);
  if (failed.length > 0) return refusalOf(failed);
  const code = violation.kind === "forbidden" ? "FORBIDDEN" : "UNPROCESSABLE_CONTENT";
  return withIssues(code, [unplacedIssue(violation)]);
}

function suspects({ changes, alongside }: Admitted, violation: Violation): Failed[] {
  const { kind, table, fields } = violation;
  const blame = (each: readonly Change[], fault: Violation = violation): Failed[] =>
    each.map((change) => [{ change, set: change.set }, fault]);
  const deletes = changes.filter(({ op }) => op === "delete");
  if (kind === "reference" && fields.length === 0 && deletes.length > 0)
    return blame(deletes, new Violation(kind, MESSAGES.referenced));
  const writing = changes.filter((change) => !writesNothing(change));
  const onTable = writing.filter(({ set }) => set.entity.name === table);
  const setting = onTable.filter(({ values }) => fields.some((field) => field in values));
  if (setting.length > 0) return blame(setting);
  // A default, a handler or a trigger has made the value.
  const unnamed = withRaised(new Violation(kind, violation.message), raisedFor(violation));
  const isOnlyWriter = writing.length === 1 && !alongside;
  return blame(onTable.length > 0 ? onTable : isOnlyWriter ? writing : [], unnamed);
}

/** The inserts and updates that set any of the fields. One that refers to a new row is left out. */
function* claimsOn(
  session: Session,
  set: SetModel,
  changes: readonly Change[],
  fields: readonly string[],
): Task<Claim[]> {
  const setting = changes.filter(({ values }) => fields.some((field) => field in values));
  const partial = setting.filter(({ op, values }) => op === "update" && !fields.every((field) => field in values));
  const keys = partial.map(({ key }) => key);
  const found = keys.length > 0 ? yield* session.find(set, keys, { only: fields }) : [];
  const stored = new Map(partial.map((change, at) => [change, visible(found[at])]));
  return setting
    .map((change) => ({ change, row: pick(fields, { ...stored.get(change), ...change.values }) }))
    .filter(({ row }) => !hasReference(row) && fields.every((field) => (row[field] ?? null) !== null));
}

function* danglingChanges(
  session: Session,
  { bySet, changes }: Admitted,
  _: BatchRefused,
  budget: Budget,
): Task<Failed[]> {
  const failed = new Map<string, Failed>();
  for (const [set, group] of bySet) {
    for (const link of set.references) {
      const { from, to } = link;
      const added = changes
        .filter((change) => change.set.entity.table === link.set.entity.table && follow(change.values, to, to))
        .map(({ values }) => linkedId(link.set, to, values));
      const addedIds = new Set(added);
      const claims = yield* claimsOn(session, set, group, from);
      const toStored = claims.filter(({ row }) => !addedIds.has(linkedId(link.set, to, row, from)));
      for (const { change } of yield* danglingAmong(session, toStored, link, { budget })) {
        const fields = from.filter((field) => field in change.values);
        // A foreign key has a link to each set on its table.
        failed.set(`${change.index} ${from}`, [{ change, set }, new Violation("reference", MESSAGES.missing, fields)]);
      }
    }
  }
  return [...failed.values()];
}

function* duplicatingChanges(
  session: Session,
  { bySet }: Admitted,
  refused: BatchRefused,
  budget: Budget,
): Task<Failed[]> {
  const { violation } = refused;
  const { table, fields } = violation;
  const what = "Taking a unique value that another row gives up in the same save";
  const exchange = new Violation("unique", `${lacksTransactions(refused, what)} Save it in two steps.`, fields);
  const [duplicates, exchanges]: [Failed[], Failed[]] = [[], []];
  for (const [set, group] of bySet) {
    if (set.entity.name !== table || fields.length === 0) continue;
    const idOf = (row: Row): unknown => linkedId(set, fields, row);
    const claims = yield* claimsOn(session, set, group, fields);
    const only = [...new Set([...set.key, ...fields])];
    const rows = claims.map(({ row }) => row);
    const stored = yield* readLinked(session, rows, { set, from: fields, to: fields }, { only, budget });
    const holders = new Map(stored.map((row) => [idOf(row), rowId(set.key, row)]));
    const givesUp = ({ op, values }: Change): boolean =>
      op === "delete" || (op === "update" && fields.some((field) => field in values));
    const leaving = new Set(group.filter(givesUp).map(({ key }) => rowId(set.key, key)));
    const taken = new Set<unknown>();
    for (const { change, row } of claims) {
      const holder = holders.get(idOf(row));
      const isOthers = holder !== undefined && (change.op === "insert" || holder !== rowId(set.key, change.key));
      if (taken.has(idOf(row)) || (isOthers && !leaving.has(holder))) duplicates.push([{ change, set }, violation]);
      else if (isOthers) exchanges.push([{ change, set }, exchange]);
      taken.add(idOf(row));
    }
  }
  return duplicates.length > 0 ? duplicates : exchanges;
}
