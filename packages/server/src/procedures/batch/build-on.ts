import {
  decodeValue,
  type Encoded,
  encodeValue,
  follow,
  mapLeaves,
  PARENT_VERSION,
  type Row,
  rowId,
  sameValue,
  valueId,
} from "#protocol";
import type { Runtime } from "../../call/call.js";
import type { SetModel } from "../../define/model.js";
import { type Cells, cellsOf, joinCells, rowOf } from "./cells.js";
import type { Step, Trace } from "./trace.js";

/** A short cell can stand for a long value or for many steps. One changeset may so grow by this share of a request. */
const MAX_GROWTH = 1 / 16;

/** Counts bytes that are added and steps that are passed, and throws when they are too many. */
type Spend = (amount: number) => void;

/**
 * The message that the client would have sent, had it waited for the answers to the earlier changesets: with their new
 * keys, and moved over their writes. It throws if that cannot be worked out.
 */
export function buildOn({ model, limits }: Runtime, trace: Trace, message: Row): Row {
  let left = limits.maxRequestBytes * MAX_GROWTH;
  const spend: Spend = (amount) => {
    left -= amount;
    if (left < 0) throw new RangeError("The changeset has grown too much.");
  };
  /** By row, whether the changeset names it by a temporary key. */
  const named = new Map<string, boolean>();
  const changes = cellsOf(model, message).map((sent) => {
    const change = withRealKeys(trace, sent, spend);
    const { set, shape } = change;
    const row = { ...rowOf(shape.values, change.values), ...rowOf(shape.key, change.key) };
    if (follow(row, set.key, set.key)) {
      // A draft has got a key that another change names. The client makes one change of the two.
      const sentRow = { ...rowOf(shape.values, sent.values), ...rowOf(shape.key, sent.key) };
      const name = `${set.name} ${rowId(set.key, row)}`;
      const wasTemporary = rowId(set.key, sentRow) !== rowId(set.key, row);
      if (named.get(name) === !wasTemporary) throw new RangeError("A row is named by two keys.");
      named.set(name, wasTemporary);
    }
    return joinCells({ ...change, original: movedOriginals(trace, change, row, spend) });
  });
  return { ...message, changes };
}

function withRealKeys({ keys }: Trace, change: Cells, spend: Spend): Cells {
  if (keys.size === 0) return change;
  const realKey = (leaf: unknown): unknown => {
    const key = keys.get(valueId(leaf));
    if (key !== undefined) spend(JSON.stringify(encodeValue(key)).length);
    return key ?? leaf;
  };
  const real = (cell: Encoded): Encoded => {
    const value = decodeValue(cell);
    const replaced = mapLeaves(value, realKey);
    return Object.is(replaced, value) ? cell : encodeValue(replaced);
  };
  const actions = change.actions.map(real);
  // As in the client, a key inside a JSON value is replaced only along with one that is a field's value or an action's.
  const usesKey =
    actions[0] !== change.actions[0] || change.values.some((cell) => keys.has(valueId(decodeValue(cell))));
  return { ...change, key: change.key.map(real), values: usesKey ? change.values.map(real) : change.values, actions };
}

/** `row` has the change's key and values. */
function movedOriginals(trace: Trace, { set, shape, original: cells }: Cells, row: Row, spend: Spend): Encoded[] {
  const sent = rowOf(shape.original, cells);
  const original = { ...sent };
  if (shape.op !== "insert") {
    const steps = trace.stepsOf(set, rowId(set.key, row));
    spend(steps.length);
    // The client has no originals for a row that the batch itself adds. They are those that its latest insert stored.
    const isNew = Object.values(sent).includes(undefined);
    const start = isNew ? steps.findLastIndex(({ before }) => !before) : -1;
    if (start >= 0) for (const field in original) original[field] = steps[start]?.after[field];
    for (const step of steps.slice(start + 1)) advance(set, original, step);
  }
  const link = set.parent;
  const parent = link && follow({ ...original, ...row }, link.from, link.to);
  if (link && parent) {
    const [steps, field] = [trace.stepsOf(link.set, rowId(link.set.key, parent)), link.set.roles.timestamp as string];
    spend(steps.length);
    for (const { before, after } of steps)
      if (before && field in after && sameValue(original[PARENT_VERSION], before[field]))
        original[PARENT_VERSION] = after[field];
  }
  return shape.original.map((field, at) => {
    if (original[field] === sent[field]) return cells[at] as Encoded;
    const cell = encodeValue(original[field]);
    spend(JSON.stringify(cell).length);
    return cell;
  });
}

/** An original that was not as the write found it stays, so that the change conflicts: its editor has missed something. */
function advance({ roles: { timestamp } }: SetModel, original: Record<string, unknown>, { before, after }: Step): void {
  if (!before || (timestamp && !sameValue(original[timestamp], before[timestamp]))) return;
  for (const field in after) {
    // The parent's version moves by the parent's own steps.
    if (field === PARENT_VERSION || !(field in original)) continue;
    if (timestamp || sameValue(original[field], before[field])) original[field] = after[field];
  }
}
