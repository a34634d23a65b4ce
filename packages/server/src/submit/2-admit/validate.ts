import type { ZodType } from "zod/v4";
import {
  checkValue,
  decodeValue,
  hasFieldType,
  type Issue,
  isPromise,
  mapLeaves,
  objectionsIn,
  type Row,
  sameValue,
} from "#protocol";
import type { Call } from "../../call/call.js";
import { describeProblem, type Parsed, parseWith } from "../../call/input.js";
import { checkConvertible } from "../../define/convertible.js";
import type { Field } from "../../define/entity.js";
import type { SetModel } from "../../define/model.js";
import { visible } from "../../store/store.js";
import { type Change, groupBySet, hasValues, isReference, issueOn } from "../changeset/change.js";
import type { SeenRows } from "../changeset/seen-rows.js";
import { namesParent } from "../compositions/seams.js";
import { applySchema, valuesOver } from "../schemas/seams.js";
import { type Twins, valuesOfTwins } from "../twins/twins.js";
import { staleFields } from "./tokens.js";

/** What is wrong with a changeset so far. Each step adds to it, so that one refusal has it all. */
export interface Findings {
  readonly issues: Issue[];
  /** The changes that lack a value, or have one of the wrong type. No rule is shown their rows. */
  readonly mistyped: Set<Change>;
}

/**
 * Runs each field's schema and column check, and each action's schema, and keeps their output. Values that equal
 * those in `passed` have been through this already, and a transform must not run twice.
 */
export async function validateValues(changes: readonly Change[], passed: readonly Change[] = []): Promise<Findings> {
  const issues: Issue[] = [];
  const mistyped = new Set<Change>();
  for (const change of changes) {
    const { set, op, values } = change;
    if (op === "insert") {
      for (const name of set.roles.insertable) {
        const { description } = set.entity.fields.get(name) as Field;
        if (values[name] !== undefined) continue;
        if (description.hasSchemaDefault) values[name] = undefined;
        else if (set.description.fields[name]?.required || namesParent(set, name)) {
          issues.push(issueOn(change, name, "Is required."));
          mistyped.add(change);
        }
      }
    }
    const before = passed[change.index]?.values;
    for (const name in values) {
      const value = values[name];
      if (isReference(value) || (before?.[name] !== undefined && sameValue(before[name], value))) continue;
      const field = set.entity.fields.get(name) as Field;
      if (field.options.schema && value !== null) {
        const pending = applySchema(change, name, field.options.schema);
        const misfit = isPromise(pending) ? await pending : pending;
        for (const problem of misfit?.problems ?? []) issues.push(issueOn(change, name, problem));
        if (misfit && !(misfit.isWellTyped && hasFieldType(field.stored, value))) mistyped.add(change);
        if (misfit || !(name in values)) continue;
      }
      const mustHaveValue = values[name] === null && (set.key.includes(name) || namesParent(set, name));
      const problem = mustHaveValue
        ? "Must have a value."
        : (checkValue(field.stored, values[name]) ?? checkConvertible(field, values[name]));
      if (!problem) continue;
      issues.push(issueOn(change, name, problem));
      if (mustHaveValue || !hasFieldType(field.stored, values[name]) || checkConvertible(field, values[name]))
        mistyped.add(change);
    }
    for (const action of change.actions) {
      if (action.isParsed || mapLeaves(action.input, (leaf) => (isReference(leaf) ? null : leaf)) !== action.input)
        continue;
      const parsed = await parseWith(set.actions[action.name]?.input as ZodType, action.input);
      if ("value" in parsed) Object.assign(action, { input: parsed.value, isParsed: true });
      else issues.push(...actionIssues(change, action.name, parsed));
    }
  }
  return { issues, mistyped };
}

export function actionIssues(change: Change, name: string, parsed: Extract<Parsed, { problems: unknown }>): Issue[] {
  return parsed.problems.map((problem) => issueOn(change, null, `The input of ${name}: ${describeProblem(problem)}`));
}

export const needsRowValidation = ({ set, op, values }: Change): boolean =>
  !!set.rules.validate && (op === "insert" || (op === "update" && hasValues({ values })));

/**
 * Runs the `validate` rules, which may be async and so come before the transaction. Gives the stored rows that they
 * judged: the transaction must find the same ones, or two edits of different fields could break a rule together.
 */
export async function validateRows(
  call: Call,
  changes: readonly Change[],
  twins: Twins,
  { issues, mistyped }: Findings,
  seen: SeenRows,
): Promise<Map<Change, Row>> {
  const validatedRows = new Map<Change, Row>();
  const failed = new Set(issues.map((issue) => issue.change));
  const isWellTyped = (change: Change): boolean =>
    !mistyped.has(change) && !twins.get(change)?.some((twin) => mistyped.has(twin));
  for (const [set, group] of groupBySet(
    changes.filter((change) => needsRowValidation(change) && isWellTyped(change)),
  )) {
    const updates = group.filter(({ op }) => op === "update");
    if (updates.length > 0) {
      const keys = updates.map(({ key }) => key);
      // A row that comes back with this changeset is still hidden.
      const found = await (changes.some(({ isRestore }) => isRestore)
        ? findAlsoDeleted(call, set, keys)
        : seen.read(set, keys));
      for (const [at, change] of updates.entries()) {
        const store = found[at];
        // A stale change is about to conflict, and that is the more useful thing to say of it.
        if (store && (change.settled || staleFields(change, store).length === 0)) validatedRows.set(change, store);
      }
    }
    const defaults = [...set.entity.fields.values()].flatMap(({ name, stored, column }) => {
      if (stored.default !== undefined) return [[name, decodeValue(stored.default)]];
      return stored.nullable && !column.hasDefault ? [[name, null]] : [];
    });
    for (const change of group) {
      const store = validatedRows.get(change);
      if (change.op === "update" && !store) continue;
      const { values } = valuesOver(change, store);
      const row = { ...(store ?? Object.fromEntries(defaults)), ...valuesOfTwins(twins, change), ...values };
      const event = { ctx: call.ctx, row, values, store: store ? { ...store } : null };
      try {
        const answer = await set.rules.validate?.({ ...event, op: store ? "update" : "insert" });
        for (const { field, message } of objectionsIn(answer)) issues.push(issueOn(change, field, message));
      } catch (error) {
        // A rule may count on a value's checks, as `new URL(row.site)` does. The row is refused already.
        if (!failed.has(change.index)) throw error;
      }
    }
  }
  return validatedRows;
}

async function findAlsoDeleted(call: Call, set: SetModel, keys: readonly Row[]): Promise<(Row | undefined)[]> {
  const { access: scope } = await call.wholeScopeOf(set);
  return (await call.read((session) => session.find(set, keys, { scope }), "one statement")).map(visible);
}
