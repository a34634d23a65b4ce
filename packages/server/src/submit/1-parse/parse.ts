import {
  badRequest,
  checkKind,
  decodeValue,
  ensure,
  isBytes,
  isPlainObject,
  type Operation,
  own,
  pastLimit,
  pick,
  quoted,
  Reference,
} from "#protocol";
import type { Call, Runtime } from "../../call/call.js";
import { readArray, readObject } from "../../call/input.js";
import { checkConvertible } from "../../define/convertible.js";
import type { Field } from "../../define/entity.js";
import { type SetModel, setNamed } from "../../define/model.js";
import { OUT_OF_DATE } from "../../define/names.js";
import { type AsSent, type Change, insertedKey, type QueuedAction } from "../changeset/change.js";
import type { Located } from "../changeset/look-up.js";
import { isLinkOrUnlink } from "../links/seams.js";
import { type ChangedTypes, changedTypes, isCurrent, refuseChangedTypes, upgradeRequest } from "../revisions/seams.js";
import { isRestorable } from "../soft-delete/seams.js";

const OPERATIONS: readonly unknown[] = ["insert", "update", "delete", "check"];

/** What changes of one shape share, checked once. */
interface Shape {
  readonly set: SetModel;
  readonly op: Operation;
  readonly key: readonly string[];
  readonly values: readonly string[];
  readonly positions: AsSent["positions"];
  /** Null in place of a field that is not marked: its original is not for the server to see. */
  readonly original: readonly (string | null)[];
  readonly ensureUnchanged: boolean;
  readonly isRestore: boolean;
  readonly known: ReadonlySet<string> | undefined;
  readonly changedTypes: ChangedTypes;
}

function readShape(
  { runtime, sight }: Call,
  subject: string,
  given: Record<string, unknown>,
  knownOf: (set: SetModel) => ReadonlySet<string> | undefined = () => undefined,
): Shape {
  const set = setNamed(runtime.model, given.set);
  if (!OPERATIONS.includes(given.op))
    throw badRequest(`${subject}: "op" must be "insert", "update", "delete" or "check".`);
  const op = given.op as Operation;
  const fields = (part: "key" | "values" | "original"): string[] => {
    const names = readArray(`${subject}: "${part}"`, given[part]);
    for (const name of names) {
      // An excluded or hidden field gets the same answer as one that does not exist.
      if (!own(sight.describe(set).fields, name))
        throw badRequest(`${subject}: ${set.description.entity} has no field ${quoted(name)}.${OUT_OF_DATE}`);
    }
    if (new Set(names).size < names.length) throw badRequest(`${subject}: "${part}" names a field twice.`);
    return names as string[];
  };
  const [key, values] = [fields("key"), fields("values")];
  if (
    op === "insert" ? key.length > 0 : key.length !== set.key.length || !set.key.every((field) => key.includes(field))
  ) {
    throw badRequest(
      `${subject}: ${op === "insert" ? 'an insert gives its key in "values"' : `"key" must hold exactly ${set.key.join(", ")}`}.`,
    );
  }
  if (values.length > 0 && (op === "delete" || op === "check"))
    throw badRequest(`${subject}: a ${op} takes no "values".`);
  const isRestore = given.restore === true;
  if (isRestore && (op !== "update" || !isRestorable(set)))
    throw badRequest(`${subject}: only an update of a set with a soft delete can restore its row.${OUT_OF_DATE}`);
  const isSeen = (field: string): boolean =>
    set.roles.originals.includes(field) || (isRestore && set.roles.updatable.has(field));
  return {
    set,
    op,
    isRestore,
    key,
    values,
    positions: new Map(values.map((field, at) => [field, 1 + key.length + at])),
    original: fields("original").map((field) => (isSeen(field) ? field : null)),
    ensureUnchanged: op === "check" || given.ensureUnchanged === true,
    known: knownOf(set),
    changedTypes: changedTypes(set, values, given.types),
  };
}

/** Drizzle's columns expect a Buffer. */
const asBuffer = (value: unknown): unknown =>
  isBytes(value) ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : value;

function readKeyField(subject: string, set: SetModel, field: string, given: unknown): unknown {
  const value = asBuffer(given);
  const isInexact = typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  const part = set.entity.fields.get(field) as Field;
  const problem = isInexact
    ? "Is too large to be exact."
    : (checkKind(part.stored.kind, value) ?? checkConvertible(part, value));
  if (problem || value instanceof Reference)
    throw badRequest(`${subject}, key field ${field}: ${problem ?? "Cannot be a reference."}`);
  return value;
}

/** A row that a request names outside its changes. */
export function parseKey({ model }: Runtime, name: unknown, given: unknown): Located {
  const set = setNamed(model, name);
  const row = readObject("A document's key", given);
  const key = Object.fromEntries(set.key.map((field) => [field, readKeyField("A document", set, field, row[field])]));
  return { set, key };
}

/** `next` gives the key's values, then the values, then the originals, in the shape's order. */
function readChange(index: number, shape: Shape, next: () => unknown, actions: unknown, asSent?: AsSent): Change {
  const { set, op, ensureUnchanged, isRestore, known } = shape;
  const key: Record<string, unknown> = {};
  for (const field of shape.key) key[field] = readKeyField(`Change ${index}`, set, field, next());
  const read = (fields: readonly (string | null)[]): Record<string, unknown> => {
    const row: Record<string, unknown> = {};
    for (const field of fields) {
      const value = next();
      if (field !== null && value !== undefined) row[field] = asBuffer(value);
    }
    return row;
  };
  const values = read(shape.values);
  const original = read(shape.original);
  const change: Change = {
    index,
    set,
    op,
    key: op === "insert" ? insertedKey(index, set, values) : key,
    values,
    original,
    actions: actions === undefined ? NO_ACTIONS : readActions(index, shape, actions),
    ensureUnchanged,
    isRestore,
    known,
    asSent,
  };
  return isLinkOrUnlink(change) ? { ...change, link: "asked" } : change;
}

const NO_ACTIONS: readonly QueuedAction[] = [];

function readActions(index: number, { set, op }: Shape, given: unknown): QueuedAction[] {
  return readArray(`Change ${index}: "actions"`, given).map((item) => {
    const { name, input } = readObject(`Change ${index}: an action`, item, ["name", "input"]);
    if (!own(set.actions, name))
      throw badRequest(`Change ${index}: ${set.name} has no action ${quoted(name)}.${OUT_OF_DATE}`);
    if (op === "delete" || op === "check") throw badRequest(`Change ${index}: a ${op} takes no actions.`);
    return { name: name as string, input, isParsed: false };
  });
}

function checkCount(what: string, count: number, { limits }: Runtime): void {
  if (count > limits.maxChanges) throw pastLimit(`The number of ${what} (${count})`, "maxChanges", limits.maxChanges);
}

function finish(changes: Change[], runtime: Runtime): Change[] {
  checkCount(
    "actions",
    changes.reduce((count, change) => count + change.actions.length, 0),
    runtime,
  );
  return changes;
}

function noteSeen(changes: readonly Change[], [index, field, value]: readonly unknown[]): void {
  const change = typeof index === "number" ? changes[index] : undefined;
  const sent = own(change?.values, field);
  if (!change || sent === undefined) throw badRequest('"seen" must name a change, and one of its values.');
  change.seen = { ...change.seen, [field as string]: value === undefined ? sent : asBuffer(decodeValue(value)) };
}

function noteMergeFrom(changes: readonly Change[], originals: readonly unknown[]): void {
  if (originals.length !== changes.length) throw badRequest('"mergeFrom" must have an object for each change.');
  for (const change of changes) {
    const given = readObject(`Change ${change.index}: "mergeFrom"`, decodeValue(originals[change.index]));
    change.mergeFrom = pick(Object.keys(change.values), given);
  }
}

/** The form that the generated client sends. */
export function parsePacked(call: Call, sent: Record<string, unknown>): Change[] {
  const { runtime } = call;
  checkCount("changes", readArray('"changes"', sent.changes).length, runtime);
  const message = isCurrent(runtime.model, sent) ? sent : upgradeRequest(call, sent);
  const rows = readArray('"changes"', message.changes);
  const lists = readObject('"known"', message.known ?? {});
  const known = new Map<SetModel, ReadonlySet<string>>();
  const knownOf = (set: SetModel): ReadonlySet<string> | undefined =>
    own(lists, set.name) === undefined
      ? undefined
      : ensure(known, set, () => new Set(readArray('"known"', lists[set.name]) as string[]));
  const given = readArray('"shapes"', message.shapes);
  const shapes: Shape[] = [];
  const changes = rows.map((row, index) => {
    const cells = readArray("A packed change", row);
    const number = cells[0];
    if (typeof number !== "number" || given[number] === undefined) throw badRequest(`Change ${index} names no shape.`);
    shapes[number] ??= readShape(call, `Change ${index}`, readObject("A shape", given[number]), knownOf);
    const shape = shapes[number];
    const width = 1 + shape.key.length + shape.values.length + shape.original.length;
    if (cells.length !== width && cells.length !== width + 1)
      throw badRequest(`Change ${index} does not fit its shape.`);
    let at = 1;
    const asSent = message.lean === true ? { cells, positions: shape.positions } : undefined;
    return readChange(index, shape, () => decodeValue(cells[at++]), decodeValue(cells[width]), asSent);
  });
  const shapeOf = ({ index }: Change): Shape => shapes[(rows[index] as number[])[0] as number] as Shape;
  if (shapes.some((shape) => shape.changedTypes.length > 0))
    refuseChangedTypes(changes, (change) => shapeOf(change).changedTypes);
  for (const entry of readArray('"seen"', message.seen ?? [])) noteSeen(changes, readArray('"seen"', entry));
  if (message.mergeFrom !== undefined) noteMergeFrom(changes, readArray('"mergeFrom"', message.mergeFrom));
  return finish(changes, runtime);
}

const PLAIN = ["set", "op", "key", "values", "original", "actions", "ref", "ensureUnchanged"];

/** The form that a plain tRPC client writes by hand. */
export function parsePlain(call: Call, list: unknown): Change[] {
  const { runtime } = call;
  const items = readArray('"changes"', list);
  checkCount("changes", items.length, runtime);
  const given = Array.from(items, (item, index) => readObject(`Change ${index}`, item, PLAIN));
  const labels = new Map<unknown, number>();
  for (const [index, { ref }] of given.entries()) {
    if (labels.has(ref)) throw badRequest(`Change ${index}: the ref ${quoted(ref)} is used twice.`);
    if (ref !== undefined) labels.set(ref, index);
  }
  const toReference = (value: unknown): unknown => {
    if (!isPlainObject(value) || !Object.hasOwn(value, "$ref")) return value;
    const target = labels.get(value.$ref);
    if (target === undefined) throw badRequest(`A change refers to ${quoted(value.$ref)}, and no change has that ref.`);
    const { key } = setNamed(runtime.model, given[target]?.set);
    const field = value.field ?? (key.length === 1 ? key[0] : undefined);
    if (typeof field !== "string")
      throw badRequest(`The reference to ${quoted(value.$ref)} must name a "field": one of ${key.join(", ")}.`);
    return new Reference(target, field);
  };
  // In an action's input, an object is a reference only if it names a ref that this changeset has.
  const withReferences = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(withReferences);
    if (!isPlainObject(value)) return value;
    if (labels.has(value.$ref)) return toReference(value);
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, withReferences(item)]));
  };

  const changes = given.map((item, index) => {
    const subject = `Change ${index}`;
    const part = (name: string): [string, unknown][] =>
      Object.entries(readObject(`${subject}: "${name}"`, item[name] ?? {})).filter(([, value]) => value !== undefined);
    const [key, values, original] = [part("key"), part("values"), part("original")];
    const names = (entries: [string, unknown][]): string[] => entries.map(([name]) => name);
    const shape = readShape(call, subject, {
      ...item,
      key: names(key),
      values: names(values),
      original: names(original),
    });
    // Only a foreign key can hold a reference: in a JSON field, "$ref" is data.
    const isForeign = (name: string): boolean =>
      !["json", "custom"].includes(shape.set.description.fields[name]?.kind as string);
    const cells = [
      ...key.map(([, value]) => value),
      ...values.map(([name, value]) => (isForeign(name) ? toReference(value) : value)),
      ...original.map(([, value]) => value),
    ];
    let at = 0;
    return readChange(index, shape, () => cells[at++], withReferences(item.actions));
  });
  return finish(changes, runtime);
}
