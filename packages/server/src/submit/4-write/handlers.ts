import { IfmatchError, isPlainObject, quoted, type Row, sameValue, typeLostInJson } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { definitionError } from "../../define/names.js";
import type { Defer } from "../../define/rules.js";
import { isComputed } from "../../drizzle/columns.js";
import { type Session, type Violation, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { type Change, hasReference, isReference } from "../changeset/change.js";
import type { PlannedWrite } from "../changeset/planned-write.js";
import { refusalOf } from "../changeset/refusal.js";
import { namesParent } from "../compositions/seams.js";
import type { Twins } from "../twins/twins.js";
import type { GeneratedValues } from "./generated-values.js";
import { withKnownKeys } from "./new-keys.js";
import type { Watching } from "./watching.js";

/** What the writes of one attempt share. */
export interface Work {
  readonly session: Session;
  readonly ctx: unknown;
  readonly twins: Twins;
  /** A change's key, which for an insert is whole once its row is written. */
  readonly keyOf: (change: number) => Row;
  readonly generated: GeneratedValues;
  readonly watching: Watching;
}

export function resolveReference(work: Work, value: unknown): unknown {
  return isReference(value) ? work.generated.resolve(value) : value;
}

/** The values, with each reference to a new row replaced by the key that the row got. Most need no copy. */
export function withKeys(work: Work, values: Row): Row {
  if (!hasReference(values)) return values;
  return Object.fromEntries(Object.entries(values).map(([field, value]) => [field, resolveReference(work, value)]));
}

/** Runs the application's code. A constraint that its own queries break is reported on the change, if it has one. */
export function* runCode(work: Work, change: Change | undefined, code: (defer: Defer) => unknown): Task<unknown> {
  yield* work.watching.beforeHandler();
  try {
    return yield* work.session.runHandler(code, (use) => work.watching.beforeHandlerStatement(use));
  } catch (error) {
    const violation = work.session.violationIn(error);
    if (!violation) throw error;
    throw change ? refusalOf([[{ change, set: undefined }, violation]]) : refusalAlongside(violation, error);
  }
}

function refusalAlongside({ kind, message }: Violation, cause: unknown): IfmatchError {
  const code = kind === "forbidden" ? "FORBIDDEN" : "UNPROCESSABLE_CONTENT";
  const issues = [{ change: null, set: null, field: null, message }];
  return new IfmatchError(code, `A statement of "alongside" was refused. ${message}`, { issues, cause });
}

/** `values` with what the code returned, ready to write. A query's own result, returned in passing, is not values. */
export function settle(
  subject: string,
  set: SetModel,
  values: Row,
  returned: unknown,
  store: Row | undefined,
): Record<string, unknown> {
  const isValues = isPlainObject(returned) && !isQueryResult(returned, set);
  const settled: Record<string, unknown> = {};
  for (const [name, value] of Object.entries({ ...values, ...(isValues && returned) })) {
    const field = set.entity.fields.get(name);
    // A spread of the stored row brings fields that nobody sets. They are harmless while they stay as they were.
    const isFixed = !field || isComputed(field.column) || (store && (set.key.includes(name) || namesParent(set, name)));
    if (
      value === undefined ||
      field?.options.timestamp ||
      (isFixed && store && name in store && sameValue(store[name], value))
    )
      continue;
    if (isFixed)
      throw definitionError(
        `${subject} sets ${quoted(name)}, which ${field ? "cannot be changed" : "is not a field"}. Leave it out.`,
      );
    const lost = field.stored.kind === "json" && typeLostInJson(value);
    if (lost)
      throw definitionError(`${subject} puts a ${lost} in ${quoted(name)}, which JSON would lose. Use plain data.`);
    settled[name] = value;
  }
  return settled;
}

/** Those of the synchronous drivers, and of PGlite, are plain objects. */
const isQueryResult = (returned: Row, { entity }: SetModel): boolean =>
  ["lastInsertRowid", "affectedRows"].some((name) => name in returned && !entity.fields.has(name));

export function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, copyOf(item)]));
}

/** The row as it was locked, unless a twin may have written it since. A handler's `...store` would undo that write. */
function* storedRow({ session, twins }: Work, { change, set, key, store }: PlannedWrite): Task<Row | undefined> {
  if (set !== change.set || !twins.has(change)) return store;
  const [found] = yield* session.find(set, [key]);
  return visible(found) ?? store;
}

/** Runs a row's handler, just before the row is written. */
export function* runHandler(work: Work, write: PlannedWrite): Task<void> {
  const { change, set, op } = write;
  const name = op === "insert" ? "onInsert" : op === "update" ? "onUpdate" : "onDelete";
  const handler = set.rules[name] as (event: object) => unknown;
  const store = op === "insert" ? undefined : yield* storedRow(work, write);
  // With only batches, it is given SQL for such a key.
  if (!work.session.plan?.onlyBatches) write.values = yield* withKnownKeys(write.values);
  // A handler may alter its values in place, and the changeset's own must stay as they are for another attempt.
  const values = copyOf(write.values) as Row;
  const eventWith = (defer: Defer): object => ({
    defer,
    ctx: work.ctx,
    values,
    ...(store && {
      key: { ...write.key },
      store: { ...store },
      original: { ...(set === change.set ? change.original : store) },
    }),
    get tx(): unknown {
      return work.session.tx;
    },
  });
  const returned = yield* runCode(work, change, (defer) => handler(eventWith(defer)));
  if (op !== "delete") write.values = settle(`${set.name}.${name}`, set, values, returned, store);
  yield* work.watching.beforeValues(write.values);
}

export const hasHandler = ({ set: { rules }, op }: PlannedWrite): boolean =>
  !!(op === "insert" ? rules.onInsert : op === "update" ? rules.onUpdate : rules.onDelete);
