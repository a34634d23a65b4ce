import {
  badRequest,
  type ChangeShape,
  type Encoded,
  encodeValue,
  ensure,
  type Issue,
  mapLeaves,
  type Operation,
  own,
  PARENT_VERSION,
  Reference,
  type Row,
  type RowId,
  type SubmitRequest,
  sameValue,
  valueId,
  withIssues,
} from "#protocol";
import { parentId, type SetModel, versionField } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import { sameRow } from "../state/cache.js";
import { type Change, dependsOnWholeRow, draftOf } from "../state/change.js";
import { expectedRow } from "../state/expected-row.js";
import type { State } from "../state/state.js";
import { nameOf } from "./ancestors.js";
import { ownTemporaryKeys } from "./temporary-keys.js";
import { DANGLING } from "./validate.js";

/** One change on the wire. A replaced row makes two: its delete, then its insert. */
export interface Outgoing {
  readonly change: Change;
  readonly op: Operation;
}

export function outgoing({ ledger }: State, slot: string): Outgoing[] {
  const all: Outgoing[] = [];
  for (const change of ledger.changesOf(slot)) {
    if (change.op === "insert" && change.replacedRow) all.push({ change, op: "delete" });
    all.push({ change, op: change.op });
  }
  return all;
}

/** The tokens that the server compares for a change. */
export function comparedFields({ roles }: SetModel, { change, op }: Outgoing): readonly string[] {
  if (roles.whenChanged.length === 0) return roles.always;
  const isWhole = op !== "update" || dependsOnWholeRow(change);
  return [...roles.always, ...roles.whenChanged.filter((field) => isWhole || field in change.values)];
}

/** Edits from an earlier release may name fields that are gone. The server would refuse them without saying where. */
function refuseUnknownFields({ sets }: State, changes: readonly Outgoing[]): void {
  const issues: Issue[] = [];
  const message = "The service no longer has this field. Update the row to save it without.";
  for (const [at, { change, op }] of changes.entries()) {
    const fields = sets.get(change.set)?.description.fields;
    if (!fields || op === "delete") continue;
    for (const field in change.values)
      if (!own(fields, field)) issues.push({ change: at, set: change.set, field, message });
  }
  if (issues.length > 0) throw withIssues("BAD_REQUEST", issues);
}

/** What the changesets that go before another in its batch will add. */
export interface Earlier {
  /** Each new row's key, by the row's name. */
  readonly rows: Map<string, Row>;
  readonly temporaryKeys: Set<RowId>;
}

/** True also for a row that has none. Only a row in the cache is surely the server's own, and so fit to fill an answer in. */
function hasParent({ cache }: State, set: SetModel, row: Row): boolean {
  const parent = set.parent?.set;
  return (
    !parent ||
    sameValue(cache.get(parent, parentId(set, row) as RowId)?.[versionField(parent)] ?? null, row[PARENT_VERSION])
  );
}

/** The key, the changed values and the marked originals. Nothing else of a row travels. */
export function pack(
  state: State,
  changes: readonly Outgoing[],
  earlier?: Earlier,
): Pick<SubmitRequest, "shapes" | "changes" | "known" | "lean"> {
  refuseUnknownFields(state, changes);
  const references = new Map<RowId, Reference>();
  for (const [at, { change, op }] of changes.entries()) {
    if (op === "insert")
      for (const [field, key] of ownTemporaryKeys(change)) references.set(valueId(key), new Reference(at, field));
  }
  const shapes: ChangeShape[] = [];
  const numbers = new Map<string, number>();
  let number = 0;
  let lean = true;
  const known = new Map<string, readonly string[]>();

  const rows = changes.map((item, at): Encoded[] => {
    const { change, op } = item;
    const set = state.sets.get(change.set);
    if (!set)
      throw badRequest(
        `These edits are to ${change.set}, which the service no longer has. They are kept until you reject them.`,
      );
    const dangling = (field: string | null): never => {
      throw withIssues("UNPROCESSABLE_CONTENT", [{ change: at, set: set.name, field, message: DANGLING }]);
    };
    const tagged = (value: unknown, field: string | null): unknown =>
      isTemporary(value) && !earlier?.temporaryKeys.has(valueId(value))
        ? (references.get(valueId(value)) ?? dangling(field))
        : value;
    // The server fills in the originals of a row that the batch adds.
    const added = op === "insert" ? undefined : earlier?.rows.get(nameOf(set.name, change.id));
    const source: Row = (op === "insert" ? draftOf(change) : (added ?? expectedRow(change))) ?? dangling(null);
    lean &&=
      (op === "insert" || op === "delete" || sameRow(source, state.cache.get(set, change.id))) &&
      hasParent(state, set, source) &&
      // A child's base does not take in all that an earlier changeset of the batch may do to its row.
      !(earlier && set.parent);
    const key = op === "insert" ? [] : set.key;
    const values = op === "delete" ? [] : Object.keys(change.values);
    const { whenChanged, always } = set.roles;
    // To move a child onto its parent's new version, the server has to know which row that is.
    const sent = earlier && set.parent ? [...new Set([...set.roles.sent, ...set.parent.from])] : set.roles.sent;
    const marked =
      op === "insert"
        ? set.parent
          ? [PARENT_VERSION]
          : []
        : whenChanged.length > 0
          ? [...new Set([...sent, ...comparedFields(set, item)])]
          : sent;
    // A base that was stored before a field was added does not have it.
    const original =
      added || marked.every((field) => field in source) ? marked : marked.filter((field) => field in source);
    if (op !== "insert" && always.length + whenChanged.length > (set.roles.timestamp ? 1 : 0)) {
      const fields = known.get(set.name) ?? set.roles.names;
      known.set(set.name, original === marked ? fields : fields.filter((field) => field in source));
    }
    const isGuarded = op !== "insert" && op !== "check" && !!change.isGuarded;
    const last = shapes[number];
    const isLikeLast = last?.set === set.name && last.op === op && !last.ensureUnchanged === !isGuarded;
    if (!isLikeLast || !sameValue(last.values, values) || !sameValue(last.original, original)) {
      const shape = { set: set.name, op, key, values, original, ...(isGuarded && { ensureUnchanged: true }) };
      number = ensure(numbers, JSON.stringify(shape), () => shapes.push(shape) - 1);
    }
    const cells: Encoded[] = new Array(1 + key.length + values.length + original.length);
    let next = 0;
    cells[next++] = number;
    for (const field of key) cells[next++] = encodeValue(source[field]);
    for (const field of values) cells[next++] = encodeValue(tagged(change.values[field], field));
    for (const field of original) cells[next++] = encodeValue(source[field]);
    if (op !== "delete" && change.actions.length > 0)
      cells.push(encodeValue(mapLeaves(change.actions, (leaf) => tagged(leaf, null))));
    return cells;
  });
  return { lean, shapes, changes: rows, ...(known.size > 0 && { known: Object.fromEntries(known) }) };
}
