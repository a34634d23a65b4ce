import type { ZodType } from "zod/v4";
import { decodeValue, type Issue, isPlainObject, isPromise, type Row, sameValue, withIssues } from "#protocol";
import { describeProblem, type Parsed, parseWith } from "../../call/input.js";
import type { Field } from "../../define/entity.js";
import { catchesAnywhere, convertsAnywhere, judgesOf } from "../../define/schema-parts.js";
import { type Change, type Conversion, issueOn, type ValuePart } from "../changeset/change.js";
import { memoize } from "../changeset/memoize.js";
import type { PlannedWrite } from "../changeset/planned-write.js";
import { isText, setFieldsOf, withoutDoubles } from "../merges/seams.js";
import { partAt, UNPROVEN } from "./converted-again.js";
import { CAUGHT, caughtParts, wipedParts } from "./fallbacks.js";
import { keepStored, refuseStoredWords } from "./keep-stored.js";
import { asInput, trialAhead } from "./put-back.js";

const mayConvert = memoize((schema: ZodType): boolean => convertsAnywhere(schema));
const mayCatch = memoize((schema: ZodType): boolean => catchesAnywhere(schema));

const problemAt = (path: ValuePart["path"], message: string): string =>
  describeProblem({ path: path.join("."), message });

const hasParts = (value: unknown): boolean => isPlainObject(value) || Array.isArray(value);

const seenIn = (change: Change, field: string): unknown => change.seen?.[field] ?? change.original[field];

/** Why a schema has refused a value, which then stays as it was sent. */
export interface Misfit {
  readonly problems: readonly string[];
  /** As far as the schema goes, that value has the type of its output. */
  readonly isWellTyped: boolean;
}

type Applied = Misfit | undefined;

/** Replaces a value by its schema's output, or says why it cannot. Synchronous unless it has to wait. */
export function applySchema(change: Change, field: string, schema: ZodType): Applied | Promise<Applied> {
  const sent = change.values[field];
  const seen = seenIn(change, field);
  const note = (conversion: Conversion): undefined => {
    change.conversions = { ...change.conversions, [field]: conversion };
  };
  /** What the transaction will need to know, and cannot wait for. */
  const lookAhead = async (conversion: Conversion, input: unknown, isAsync: boolean): Promise<Conversion> => {
    const { output } = conversion;
    const judges = judgesOf(schema);
    const found = mayCatch(schema) ? await caughtParts(judges, { path: [], value: input }) : [];
    const caught = found.map(({ path, value }) => ({ path, value: partAt(sent, path) ?? value }));
    if (!isAsync) return { ...conversion, caught };
    const mergesWords = isText(change.set, field);
    const needsTrial = change.op !== "insert" && mayConvert(schema) && (mergesWords || hasParts(sent));
    const from = mergesWords ? sent : (seen ?? sent);
    const trial = needsTrial ? await trialAhead(judges, sent, output, from) : { once: output, twice: output };
    return { ...conversion, caught, trial };
  };
  const parse = (input: unknown, unproven: readonly ValuePart[]): Applied | Promise<Applied> => {
    const pending = parseWith(schema, input);
    const take = (parsed: Parsed): Applied | Promise<Applied> => {
      if ("problems" in parsed) {
        const problems = [
          ...parsed.problems.map(describeProblem),
          ...unproven.map(({ path }) => problemAt(path, UNPROVEN)),
        ];
        return { problems, isWellTyped: parsed.isWellTyped && !(hasParts(sent) && mayConvert(schema)) };
      }
      const output = parsed.value ?? null;
      // With no default after all, the column's own applies.
      if (sent === undefined && parsed.value === undefined) delete change.values[field];
      else change.values[field] = output;
      if (sent === undefined || (!hasParts(sent) && sameValue(sent, output))) return undefined;
      const conversion = { sent, output, unproven, caught: [], trial: undefined };
      const isAsync = isPromise(pending);
      return isAsync || mayCatch(schema) ? lookAhead(conversion, input, isAsync).then(note) : note(conversion);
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

/** What a new row has in the field's place, if its value was made from that. The client could have left the field out. */
function defaultSeen(change: Change, field: string): unknown {
  const { stored, description } = change.set.entity.fields.get(field) as Field;
  if (change.op !== "insert" || stored.default === undefined || description.hasSchemaDefault) return undefined;
  const value = decodeValue(stored.default);
  return sameValue(change.seen?.[field], value) ? value : undefined;
}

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
    const stored = store ? store[field] : defaultSeen(change, field);
    values[field] = keepStored(judgesOf(schema), conversion, stored, refuse);
    for (const { path, value } of conversion.unproven)
      if (!sameValue(partAt(values[field], path), value)) refuse(path, UNPROVEN);
    for (const { path } of wipedParts(conversion.caught, [stored, seenIn(change, field)], values[field]))
      refuse(path, CAUGHT);
    if (isText(change.set, field)) refuseStoredWords(judgesOf(schema), conversion, stored, refuse);
    for (const problem of problems) issues.push(issueOn(change, field, problem));
  }
  for (const field of setFieldsOf(change.set)) {
    const { name } = field;
    if (name in values)
      values[name] = withoutDoubles(field, change.conversions?.[name]?.sent ?? values[name], values[name]);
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
    if (op === "delete" || !(change.conversions || setFieldsOf(change.set).some(({ name }) => name in change.values)))
      continue;
    const kept = valuesOver(change, op === "insert" ? restoredRowOf(change) : write.store);
    write.values = kept.values;
    for (const issue of kept.issues) issues.push(issue);
  }
  if (issues.length > 0) throw withIssues("UNPROCESSABLE_CONTENT", issues);
}
