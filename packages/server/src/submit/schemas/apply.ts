import type { ZodType } from "zod/v4";
import { type Issue, isPlainObject, isPromise, type Row, sameValue, withIssues } from "#protocol";
import { describeProblem, type Parsed, parseWith } from "../../call/input.js";
import { convertsAnywhere, judgesOf } from "../../define/schema-parts.js";
import { type Change, type Conversion, issueOn, type ValuePart } from "../changeset/change.js";
import { memoize } from "../changeset/memoize.js";
import type { PlannedWrite } from "../changeset/planned-write.js";
import { UNPROVEN } from "./converted-again.js";
import { keepStored } from "./keep-stored.js";
import { asInput } from "./put-back.js";

const mayConvert = memoize((schema: ZodType): boolean => convertsAnywhere(schema));

const problemAt = (path: ValuePart["path"], message: string): string =>
  describeProblem({ path: path.join("."), message });

/** Replaces a value by its schema's output. Gives the problems, if there are any. Synchronous unless it has to wait. */
export function applySchema(change: Change, field: string, schema: ZodType): string[] | Promise<string[]> {
  const sent = change.values[field];
  const seen = change.seen?.[field] ?? change.original[field];
  const parse = (input: unknown, unproven: readonly ValuePart[]): string[] | Promise<string[]> => {
    const pending = parseWith(schema, input);
    const take = (parsed: Parsed): string[] => {
      if ("problems" in parsed)
        return [...parsed.problems.map(describeProblem), ...unproven.map(({ path }) => problemAt(path, UNPROVEN))];
      const output = parsed.value ?? null;
      // With no default after all, the column's own applies.
      if (sent === undefined && parsed.value === undefined) delete change.values[field];
      else change.values[field] = output;
      if (sent !== undefined && (isPlainObject(sent) || Array.isArray(sent) || !sameValue(sent, output))) {
        const conversion = { sent, output, unproven, isAsync: isPromise(pending) };
        change.conversions = { ...change.conversions, [field]: conversion };
      }
      return [];
    };
    return isPromise(pending) ? pending.then(take) : take(pending);
  };
  const mayBeStored = seen !== undefined && (sameValue(sent, seen) || mayConvert(schema));
  return mayBeStored
    ? asInput(schema, sent, seen).then(({ input, unproven }) => parse(input, unproven))
    : parse(sent, []);
}

/** The fields whose stored values `valuesOver` needs. */
export const fieldsToCompare = (changes: readonly Change[]): string[] =>
  changes.flatMap(({ conversions }) => (conversions ? Object.keys(conversions) : []));

const partAt = (value: unknown, path: ValuePart["path"]): unknown =>
  path.reduce((whole: unknown, step) => (whole as Row | null | undefined)?.[step], value);

/** The values that a change writes over this row, which is undefined for a new one, and why it cannot. */
export function valuesOver(change: Change, store: Row | undefined): { values: Row; issues: Issue[] } {
  const values = { ...change.values };
  const issues: Issue[] = [];
  for (const [field, conversion] of Object.entries<Conversion>(change.conversions ?? {})) {
    // `onConflict` may have dropped the value, or given another.
    if (!sameValue(values[field], conversion.output)) continue;
    const problems = new Set<string>();
    const refuse = (path: ValuePart["path"], message: string): void => void problems.add(problemAt(path, message));
    const schema = change.set.entity.fields.get(field)?.options.schema as ZodType;
    values[field] = keepStored(judgesOf(schema), conversion, store?.[field], refuse);
    for (const { path, value } of conversion.unproven)
      if (!sameValue(partAt(values[field], path), value)) refuse(path, UNPROVEN);
    for (const problem of problems) issues.push(issueOn(change, field, problem));
  }
  return { values, issues };
}

/** Gives each write those values, or throws. A row that comes back from a soft delete is the stored row still. */
export function keepStoredValues(
  writes: readonly PlannedWrite[],
  restoredRowOf: (insert: Change) => Row | undefined,
): void {
  const issues: Issue[] = [];
  for (const write of writes) {
    const { change, op } = write;
    if (op === "delete" || !change.conversions) continue;
    const kept = valuesOver(change, op === "insert" ? restoredRowOf(change) : write.store);
    write.values = kept.values;
    for (const issue of kept.issues) issues.push(issue);
  }
  if (issues.length > 0) throw withIssues("UNPROCESSABLE_CONTENT", issues);
}
