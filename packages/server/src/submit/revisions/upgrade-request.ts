import {
  badRequest,
  type Encoded,
  encodeValue,
  ensure,
  type Issue,
  mapLeaves,
  own,
  pick,
  Reference,
  type Row,
  sameValue,
  withIssues,
} from "#protocol";
import type { Call } from "../../call/call.js";
import { readArray, readObject } from "../../call/input.js";
import type { Sight } from "../../call/sight.js";
import { NoUpgrade, readRevision } from "./steps.js";
import { type OlderChange, readOlderChange, type UpgradedChange, upgradeChange } from "./upgrade-change.js";

/**
 * The request that a client of the service's own revision would have sent. It asks for no lean answer, which its
 * client could not fill in, and for no merge, whose originals are not upgraded.
 */
export function upgradeRequest({ runtime: { model }, sight }: Call, message: Row): Row {
  const revision = readRevision(model, message.revision);
  const shapes = readArray('"shapes"', message.shapes);
  const older = readArray('"changes"', message.changes).map((row, index) => {
    const cells = [...readArray("A packed change", row)];
    const shape = typeof cells[0] === "number" && shapes[cells[0]];
    if (!shape) throw badRequest(`Change ${index} names no shape.`);
    return readOlderChange(model, revision, readObject("A shape", shape), cells);
  });

  const issues: Issue[] = [];
  const changes = older.flatMap((change, index) => {
    const note = (field: string | null, text: string): void =>
      void issues.push({ change: index, set: change.set.name, field, message: text });
    try {
      const upgraded = upgradeChange(model, change);
      findLeftOvers(sight, upgraded, note);
      return upgraded;
    } catch (error) {
      if (!(error instanceof NoUpgrade)) throw error;
      note(null, error.message);
      return [];
    }
  });
  if (issues.length > 0) throw withIssues("PRECONDITION_FAILED", issues, "OUTDATED");

  const seen = readArray('"seen"', message.seen ?? []).filter((entry) => isStillSeen(older, changes, entry));
  return { known: message.known, seen, ...packAgain(sight, changes) };
}

function findLeftOvers(sight: Sight, change: UpgradedChange, note: (field: string, text: string) => void): void {
  const { set, shape, values, original } = change;
  for (const field in values) {
    if (!own(sight.describe(set).fields, field)) note(field, "This field is gone, and no upgrade replaces its value.");
  }
  for (const field of shape.op === "insert" ? [] : set.key) {
    if (!Object.hasOwn(original, field))
      note(field, "The edit names its row by another key, which no upgrade replaces.");
  }
}

/** What a value was made from says nothing of the value that has replaced it. */
function isStillSeen(older: readonly OlderChange[], changes: readonly UpgradedChange[], entry: unknown): boolean {
  const [index, field] = readArray('"seen"', entry);
  const value = own(changes[Number(index)]?.values, field);
  return value !== undefined && sameValue(value, own(older[Number(index)]?.values, field));
}

function packAgain(sight: Sight, changes: readonly UpgradedChange[]): Row {
  /** A reference names the key of a new row, which may have been renamed. */
  const renamed = (leaf: unknown): unknown => {
    if (!(leaf instanceof Reference)) return leaf;
    const target = changes[leaf.change]?.set;
    const isGone = target?.key.length === 1 && !own(sight.describe(target).fields, leaf.field);
    return isGone ? new Reference(leaf.change, target.key[0] as string) : leaf;
  };
  const encode = (value: unknown): Encoded => encodeValue(mapLeaves(value, renamed));

  const shapes: object[] = [];
  const numbers = new Map<string, number>();
  const rows = changes.map(({ set, shape: sent, values, types, actions, original: row }) => {
    const key = pick(sent.op === "insert" ? [] : set.key, row);
    const original = pick(Object.keys(sight.describe(set).fields), row);
    const shape = {
      ...sent,
      key: Object.keys(key),
      values: Object.keys(values),
      original: Object.keys(original),
      types: Object.keys(values).map((field) => types.get(field)),
    };
    const number = ensure(numbers, JSON.stringify(shape), () => shapes.push(shape) - 1);
    const cells = [key, values, original].flatMap((part) => Object.values(part).map(encode));
    return [number, ...cells, ...(actions.length > 0 ? [encode(actions)] : [])];
  });
  return { shapes, changes: rows };
}
