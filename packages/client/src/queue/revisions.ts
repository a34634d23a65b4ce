import { fieldType, own, type Row, type ShapeRevisions } from "#protocol";
import type { Change } from "../ledger/change.js";
import { expectedRow } from "../ledger/expected-row.js";
import { foreignFields, originOf, REVISION, revisionOf, WHOLE_CHANGE } from "../ledger/origins.js";
import type { SetModel } from "../model/sets.js";
import type { Outgoing } from "./outgoing.js";

// What a request says of the schemas that its changes were made for.

/** Some part of it was made for another schema than this client's. */
export const isForeign = (change: Change): boolean =>
  !!revisionOf(expectedRow(change)) ||
  change.actions.some(({ revision }) => revision) ||
  (!!change.origins && (foreignFields(change).length > 0 || !!originOf(change, WHOLE_CHANGE)));

export function typesOf(set: SetModel, change: Change, fields: readonly string[]): (string | null)[] {
  return fields.map((field) => {
    const [origin, description] = [originOf(change, field), own(set.description.fields, field)];
    return (origin ? origin.type : description && fieldType(description)) ?? null;
  });
}

/** `fields` are those whose values travel, and `ownRevision` is the client's. */
export function revisionsOf({ change, op }: Outgoing, fields: readonly string[], ownRevision: number): ShapeRevisions {
  const of = (field: string): number => originOf(change, field)?.revision ?? ownRevision;
  const values = fields.map(of);
  const actions = op === "delete" ? [] : change.actions.map(({ revision = ownRevision }) => revision);
  const whole = values[0] ?? actions[0] ?? of(Object.keys(change.values)[0] ?? WHOLE_CHANGE);
  const original = op === "insert" ? whole : (revisionOf(expectedRow(change)) ?? ownRevision);
  return { values, actions, original, change: whole };
}

export const newestOf = ({ values, actions = [], original, change = original }: ShapeRevisions): number =>
  Math.max(...values, ...actions, original, change);

/** This client cannot tell which fields are the tokens of another revision's row, so all of them travel. */
export const everyField = (row: Row): string[] => Object.keys(row).filter((field) => field !== REVISION);
