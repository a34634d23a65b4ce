import {
  badRequest,
  type ChangeShape,
  decodeValue,
  type Operation,
  PARENT_VERSION,
  pick,
  type Row,
  type ShapeRevisions,
} from "#protocol";
import { readArray, readObject } from "../../call/input.js";
import { type ServiceModel, type SetModel, setNamed } from "../../define/model.js";
import { latestOf } from "../../define/revisions.js";
import { canUpgrade, readRevision, requireUpgrade, upgradeAction, upgradeValues } from "./steps.js";

/** A packed change as its client made it. Its fields may be any revision's, so no name has been checked. */
export interface OlderChange {
  readonly set: SetModel;
  readonly shape: ChangeShape;
  readonly values: Row;
  /** With the key. */
  readonly original: Row;
  readonly actions: readonly Row[];
  readonly revisions: Required<ShapeRevisions>;
}

/** The same, under the service's own revision. */
export interface UpgradedChange extends Omit<OlderChange, "revisions"> {
  /** The types that its client gave, for the values that no `upgrade` has answered for. */
  readonly types: ReadonlyMap<string, unknown>;
}

/** `revision` is the request's. */
export function readOlderChange(model: ServiceModel, revision: number, shape: Row, packed: unknown[]): OlderChange {
  const cells = packed.slice(1).map((cell) => decodeValue(cell));
  const take = (part: string): [string, unknown][] => {
    const names = readArray(`A shape's "${part}"`, shape[part]);
    if (names.length > cells.length || new Set(names).size < names.length)
      throw badRequest("A change does not fit its shape.");
    const taken = cells.splice(0, names.length);
    return names.map((name, at) => [String(name), taken[at]]);
  };
  const [key, values, original] = [take("key"), take("values"), take("original")];
  if (cells.length > 1) throw badRequest("A change does not fit its shape.");
  const actions = readArray('"actions"', cells[0] ?? []).map((each) => readObject("An action", each));

  const marks = readObject('"revisions"', shape.revisions ?? {});
  const read = (mark: unknown): number => readRevision(model, mark ?? revision);
  const readEach = (items: readonly unknown[], given: unknown): number[] =>
    items.map((_, at) => read(readArray('"revisions"', given ?? [])[at]));
  return {
    set: setNamed(model, shape.set),
    shape: shape as unknown as ChangeShape,
    values: Object.fromEntries(values),
    original: Object.fromEntries([...original, ...key].filter(([, value]) => value !== undefined)),
    actions,
    revisions: {
      values: readEach(values, marks.values),
      actions: readEach(actions, marks.actions),
      original: read(marks.original),
      change: read(marks.change),
    },
  };
}

export function upgradeChange(model: ServiceModel, change: OlderChange): UpgradedChange {
  const { set, shape, revisions } = change;
  if (revisions.values.length + revisions.actions.length === 0) requireUpgrade(model, revisions.change);
  const actions = change.actions.map((each, at) =>
    upgradeAction(model, set.name, revisions.actions[at] as number, each),
  );
  return { set, shape, actions, ...upgradedValues(model, change), original: upgradedOriginal(model, change) };
}

/** Each revision's values are upgraded on their own. Where two come to set one field, the later revision wins. */
function upgradedValues(model: ServiceModel, change: OlderChange): Pick<UpgradedChange, "values" | "types"> {
  const { set, shape, revisions } = change;
  const layers = [...new Set(revisions.values)].sort((a, b) => a - b);
  // An insert that sets nothing may still need a value for a new NOT NULL.
  if (layers.length === 0 && shape.op === "insert") layers.push(revisions.change);
  const types = new Map<string, unknown>();
  let values: Row = {};
  for (const [depth, revision] of layers.entries()) {
    const fields = shape.values.filter((_, at) => revisions.values[at] === revision);
    // What was entered later is an edit of the draft, and must not be given an insert's defaults.
    const op: Operation = depth > 0 ? "update" : shape.op;
    const layer = upgradeValues(model, { set: set.name, op, revision }, pick(fields, change.values));
    const isCurrent = revision === latestOf(model.revisions);
    for (const field in layer) types.set(field, isCurrent ? shape.types?.[shape.values.indexOf(field)] : null);
    values = { ...values, ...layer };
  }
  return { values, types };
}

/** Originals are only compared. So a current edit may stand on an older row that nothing upgrades, and at worst conflicts. */
function upgradedOriginal(model: ServiceModel, { set, shape, original, revisions }: OlderChange): Row {
  const { op } = shape;
  const revision = revisions.original;
  if (op === "insert" || !canUpgrade(model, revision)) return original;
  const { [PARENT_VERSION]: _, ...own } = original;
  const upgraded = upgradeValues(model, { set: set.name, op, revision, isOriginal: true }, own);
  return { ...upgraded, ...pick([PARENT_VERSION], original) };
}
