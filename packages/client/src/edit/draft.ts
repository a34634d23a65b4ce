import { decodeValue, type FieldDescription, PARENT_VERSION, type Row, type ValueKind } from "#protocol";
import { misuse } from "../model/misuse.js";
import { parentId, type SetModel, versionField } from "../model/sets.js";
import { temporaryKey } from "../model/temporary-keys.js";
import type { State } from "../state/state.js";
import { rowAt } from "../state/views.js";
import { without } from "./values.js";

/** What a field is sure to get when an insert leaves it out, or is shown with if it can be empty. */
export function defaultOf(field: FieldDescription): unknown {
  return field.default !== undefined ? decodeValue(field.default) : field.nullable ? null : undefined;
}

const STAND_INS: Partial<Record<ValueKind, () => unknown>> = {
  string: () => "",
  number: () => 0,
  boolean: () => false,
  bigint: () => 0n,
  date: () => new Date(),
  bytes: () => new Uint8Array(),
  array: () => [],
};

/** No stored row has one of these as its version. */
export const NO_VERSION: Partial<Record<ValueKind, unknown>> = {
  string: "?",
  number: -1,
  bigint: -1n,
  date: new Date(-1),
};

/** The fields that a new row is shown with until the server has filled them in, so that it has its type's shape. */
export function draftFor(set: SetModel, values: Row): Row {
  const draft: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(set.description.fields)) {
    const listed = field.checks?.find((check) => check.is === "oneOf");
    if (values[name] !== undefined) draft[name] = values[name];
    else if (set.key.includes(name) && field.default === undefined) draft[name] = temporaryKey(field);
    else if (field.timestamp || name === PARENT_VERSION) draft[name] = NO_VERSION[field.kind];
    else if (defaultOf(field) !== undefined) draft[name] = defaultOf(field);
    else draft[name] = listed?.is === "oneOf" ? listed.value[0] : (STAND_INS[field.kind]?.() ?? null);
  }
  return draft;
}

/** On a base that had to be made from a draft, it lists the fields whose stored values the client never learnt. */
const STAND_IN_FIELDS = "$standIns";

/** A draft that has to serve as a base, because no answer has the row as it was stored. `values` are what was sent. */
export function draftAsBase(set: SetModel, draft: Row, values: Row): Row {
  const unknown = [...set.roles.insertable].filter(
    (name) =>
      !(name in values || set.key.includes(name)) &&
      defaultOf(set.description.fields[name] as FieldDescription) === undefined,
  );
  return unknown.length > 0 ? { ...draft, [STAND_IN_FIELDS]: unknown } : draft;
}

/** What a base has to say of its row. Its stand-ins are nobody's values, and must never be written. */
export const withoutStandIns = (base: Row | null): Row =>
  without((base?.[STAND_IN_FIELDS] ?? []) as string[], base ?? {});

/** A new child is checked against its parent as this client has it. */
export function withParentVersion(state: State, set: SetModel, draft: Row): Row {
  if (!set.parent) return draft;
  const id = parentId(set, draft);
  const { set: owner, from } = set.parent;
  const parent = id === undefined ? undefined : rowAt(state, owner, id);
  if (parent) return { ...draft, [PARENT_VERSION]: parent[versionField(owner)] };
  const sibling =
    id === undefined ? undefined : state.cache.childrenOf(set, id).map((each) => rowAt(state, set, each))[0];
  if (sibling) return { ...draft, [PARENT_VERSION]: sibling[PARENT_VERSION] };
  throw misuse(
    `A row of ${set.name} is part of a row of ${owner.name}. Set ${from.join(", ")}, and load or add that parent first.`,
  );
}
