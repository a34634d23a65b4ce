import { type Row, sameValue } from "#protocol";
import type { ConflictChild } from "../../edit/conflict.js";
import type { Choice, ComparedField, ConflictField, Side, Sides } from "./fields.js";
import { nameOfRow } from "./offers.js";

interface Decision<C> {
  readonly choice: C;
  readonly own?: unknown;
  /** What the user was looking at. */
  readonly seen: unknown;
}

/** What a user has chosen for the rows of a conflict. A choice lapses if either side's value changes. */
export class Choices {
  readonly #ofFields = new Map<string, Decision<Choice>>();
  readonly #ofRows = new Map<string, Decision<Side>>();

  choose(row: Sides, field: string, choice: Choice, own: unknown): void {
    const decision = { choice, own: choice === "own" ? own : undefined, seen: valuesOf(row, field) };
    this.#ofFields.set(`${field} ${nameOfRow(row)}`, decision);
  }

  keep(child: ConflictChild, side: Side): void {
    this.#ofRows.set(nameOfRow(child), { choice: side, seen: [child.current, child.store] });
  }

  kept(child: ConflictChild): Side | null {
    const decision = child.isContested ? this.#ofRows.get(nameOfRow(child)) : undefined;
    return decision && sameValue(decision.seen, [child.current, child.store]) ? decision.choice : null;
  }

  on(row: Sides, fields: readonly ComparedField[]): ConflictField[] {
    return fields.map((field) => {
      const decision = field.isOverlap ? this.#ofFields.get(`${field.name} ${nameOfRow(row)}`) : undefined;
      const holds = decision && sameValue(decision.seen, valuesOf(row, field.name));
      return { ...field, choice: holds ? decision.choice : null, own: holds ? decision.own : undefined };
    });
  }
}

const valuesOf = ({ current, store }: Sides, field: string): unknown => [current?.[field], store?.[field]];

/** Undefined while the field has no choice, or one with no value. */
const chosenValue = (field: ConflictField): unknown => (field.choice ? field[field.choice] : undefined);

export const undecidedAmong = (fields: readonly ConflictField[]): string[] =>
  fields.filter((field) => field.isOverlap && chosenValue(field) === undefined).map(({ name }) => name);

export function chosenValues(fields: readonly ConflictField[]): Row {
  const chosen = fields.filter((field) => chosenValue(field) !== undefined);
  return Object.fromEntries(chosen.map((field) => [field.name, chosenValue(field)]));
}
