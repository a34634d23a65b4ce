import {
  badRequest,
  checkValue,
  encodeValue,
  type FieldDescription,
  type Issue,
  isDate,
  own,
  PARENT_VERSION,
  quoted,
  type Row,
  withIssues,
} from "#protocol";
import { type Call, digestOf } from "../call/call.js";
import type { SetModel } from "../define/model.js";
import { fromJson, toJson } from "./json-values.js";

/** A digest of all that the caller can see, so it is strong, and needs no timestamp. A timestamp stands for any lazy fields. */
export function etagOf({ projection }: Call, set: SetModel, row: Row): string {
  const shown: Record<string, unknown> = projection.row(set, row);
  // A version moves by a millisecond or more, so its microseconds say nothing more of the row.
  for (const name of [set.roles.timestamp, PARENT_VERSION]) {
    const version = name && shown[name];
    if (name && isDate(version) && !Number.isNaN(version.getTime())) shown[name] = new Date(version.getTime());
  }
  return `"${digestOf(JSON.stringify(encodeValue(shown)))}"`;
}

export function rowFromJson({ sight }: Call, set: SetModel, body: Row): Record<string, unknown> {
  const issues: Issue[] = [];
  const entries = Object.entries(body).map(([name, value]) => {
    if (!own(sight.describe(set).fields, name))
      throw badRequest(`${set.description.entity} has no field ${quoted(name)}.`);
    return [
      name,
      fromJson(set, name, value, (message) => issues.push({ change: 0, set: set.name, field: name, message })),
    ];
  });
  if (issues.length > 0) throw withIssues("UNPROCESSABLE_CONTENT", issues);
  return Object.fromEntries(entries);
}

/** The parts of a composite key are joined by commas, each percent-encoded. */
export function keyToPath(set: SetModel, row: Row): string {
  const parts = set.key.map((field) => encodeURIComponent(JSON.parse(toJson(row[field]))));
  return parts.join(",");
}

/** Undefined when the text cannot be a key of this set. */
export function keyFromPath(set: SetModel, segment: string): Row | undefined {
  const parts = set.key.length === 1 ? [segment] : segment.split(",");
  if (parts.length !== set.key.length) return undefined;
  const entries = set.key.map((name, at): [string, unknown] => {
    const field = set.description.fields[name] as FieldDescription;
    const text = decodeSegment(parts[at] as string);
    // Only the number's own spelling, so that 9007199254740993 cannot name its neighbour.
    if (field.kind === "number") return [name, String(Number(text)) === text ? Number(text) : undefined];
    if (field.kind === "boolean") return [name, own({ true: true, false: false }, text)];
    return [name, fromJson(set, name, text)];
  });
  const fits = ([name, value]: [string, unknown]): boolean =>
    value !== undefined &&
    !checkValue({ ...(set.entity.fields.get(name)?.stored as FieldDescription), checks: keyChecks(set, name) }, value);
  return entries.every(fits) ? Object.fromEntries(entries) : undefined;
}

/** SQLite holds text of any length whatever the column says, and such a row must still be found. */
const keyChecks = (set: SetModel, name: string): FieldDescription["checks"] =>
  set.entity.fields.get(name)?.stored.checks?.filter(({ is }) => is !== "maxLength");

export function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw badRequest("The path is not valid percent-encoded UTF-8.");
  }
}
