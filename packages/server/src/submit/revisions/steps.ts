import { badRequest, FIRST_REVISION, isPlainObject, type RevisedValues, type Row } from "#protocol";
import type { ServiceModel } from "../../define/model.js";
import { definitionError } from "../../define/names.js";
import { latestOf, type Revision } from "../../define/revisions.js";
import { unavailable } from "../../store/store.js";

/** A part of an edit cannot be read in this revision. Whoever catches this knows which change it is in. */
export class NoUpgrade extends Error {}

function reject(message: string): never {
  throw new NoUpgrade(String(message));
}

/** A revision that a request names. A newer one than the service's has to wait for a host that knows it. */
export function readRevision({ name, revisions }: ServiceModel, given: unknown = FIRST_REVISION): number {
  if (typeof given !== "number" || !Number.isSafeInteger(given) || given < FIRST_REVISION)
    throw badRequest("A revision must be a whole number from 1.");
  if (given <= latestOf(revisions)) return given;
  throw unavailable(
    `This edit is of revision ${given}, and this host of ${name} has ${latestOf(revisions)}.`,
    undefined,
  );
}

interface Step extends Revision {
  readonly from: number;
}

function stepsFrom({ revisions }: ServiceModel, start: number): Step[] {
  const steps = revisions.filter(({ number }) => number > start);
  return steps.map((step, at) => ({ ...step, from: steps[at - 1]?.number ?? start }));
}

export const canUpgrade = (model: ServiceModel, from: number): boolean =>
  stepsFrom(model, from).every(({ upgrade }) => upgrade);

export function requireUpgrade(model: ServiceModel, from: number): void {
  if (canUpgrade(model, from)) return;
  const latest = latestOf(model.revisions);
  reject(`This edit was made under revision ${from}, and revision ${latest} has no upgrade for it. Make it again.`);
}

/** Takes values through each later revision's `upgrade`, in order. */
export function upgradeValues(model: ServiceModel, part: Omit<RevisedValues, "values">, given: Row): Row {
  const { set, op, revision, isOriginal = false } = part;
  requireUpgrade(model, revision);
  let values = given;
  for (const { number, from, upgrade } of stepsFrom(model, revision)) {
    const next: unknown = upgrade?.({ from, set, op, isOriginal, values: { ...values }, reject });
    if (!isPlainObject(next))
      throw definitionError(`The upgrade of revision ${number} must give an object of values, and not a promise.`);
    values = Object.fromEntries(Object.entries(next).filter(([, value]) => value !== undefined));
  }
  return values;
}

export function upgradeAction(model: ServiceModel, set: string, revision: number, given: Row): Row {
  requireUpgrade(model, revision);
  let { name, input } = given;
  for (const { number, from, upgradeAction: step } of stepsFrom(model, revision)) {
    if (!step) continue;
    const next: unknown = step({ from, set, name: name as string, input, reject });
    if (!isPlainObject(next) || typeof next.name !== "string")
      throw definitionError(`The upgradeAction of revision ${number} must give { name, input }, and not a promise.`);
    ({ name, input } = next);
  }
  return { name, input };
}
