import { decodeValue, type FieldDescription, isOptional, PARENT_VERSION, type Row, type ValueKind } from "#protocol";
import type { SetModel } from "./sets.js";
import { temporaryKey } from "./temporary-keys.js";

/** What a field is sure to get when an insert leaves it out, or is shown with if it can be empty. */
export function defaultOf(field: FieldDescription): unknown {
  return field.default !== undefined ? decodeValue(field.default) : field.nullable ? null : undefined;
}

/** The same, unless the server gives it a value that the client does not know. An optional field that is left out stays so. */
export const storedDefaultOf = (field: FieldDescription): unknown =>
  field.hasSchemaDefault || field.generated || isOptional(field) ? undefined : defaultOf(field);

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
const NO_VERSION: Partial<Record<ValueKind, unknown>> = {
  string: "?",
  number: -1,
  bigint: -1n,
  date: new Date(-1),
};

export function noVersion({ roles, description }: SetModel): unknown {
  const kind = description.fields[roles.timestamp ?? ""]?.kind;
  return kind && NO_VERSION[kind];
}

/** The fields that a new row is shown with until the server has filled them in, so that it has its type's shape. */
export function draftFor(set: SetModel, values: Row): Row {
  const draft: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(set.description.fields)) {
    const listed = field.checks?.find((check) => check.is === "oneOf");
    if (values[name] !== undefined) draft[name] = values[name];
    else if (isOptional(field)) continue;
    else if (field.generated || (set.key.includes(name) && field.default === undefined))
      draft[name] = temporaryKey(field);
    else if (field.timestamp || name === PARENT_VERSION) draft[name] = NO_VERSION[field.kind];
    else if (defaultOf(field) !== undefined) draft[name] = defaultOf(field);
    else draft[name] = listed?.is === "oneOf" ? listed.value[0] : (STAND_INS[field.kind]?.() ?? null);
  }
  return draft;
}

/** The fields in which a draft shows only a stand-in, after `values` were given: the client cannot know what they get. */
export function standInFields(set: SetModel, values: Row): string[] {
  const isKnown = (name: string): boolean =>
    name in values ||
    set.key.includes(name) ||
    storedDefaultOf(set.description.fields[name] as FieldDescription) !== undefined;
  return [...set.roles.insertable].filter((name) => !isKnown(name));
}
