import {
  decodeValue,
  type Encoded,
  encodeValue,
  follow,
  mapLeaves,
  pick,
  type Row,
  rebase,
  rebaseOverParent,
  rowId,
  valueId,
} from "#protocol";
import type { Runtime } from "../../call/call.js";
import type { SetModel } from "../../define/model.js";
import { type Cells, cellsOf, joinCells, rowOf } from "./cells.js";
import type { Trace, TracedWrite } from "./trace.js";

/** A short cell can stand for a long value or for many writes. One changeset may so grow by this share of a request. */
const MAX_GROWTH = 1 / 16;

/** Counts bytes that are added and writes that are passed, and throws when they are too many. */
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
function movedOriginals(trace: Trace, change: Cells, row: Row, spend: Spend): Encoded[] {
  const { set, shape } = change;
  const writesOf = (owner: SetModel, key: Row): readonly TracedWrite[] => {
    const writes = trace.writesOf(owner, rowId(owner.key, key));
    spend(writes.length);
    return writes;
  };
  const sent = rowOf(shape.original, change.original);
  let original: Row = shape.op === "insert" ? sent : overOwnWrites(set, sent, writesOf(set, row));
  const link = set.parent;
  const parent = link && follow({ ...original, ...row }, link.from, link.to);
  if (link && parent) {
    for (const write of writesOf(link.set, parent)) {
      if (!write.isInsert) original = rebaseOverParent(link.set.roles, original, write);
    }
  }
  return shape.original.map((field, at) => {
    if (original[field] === sent[field]) return change.original[at] as Encoded;
    const cell = encodeValue(original[field]);
    spend(JSON.stringify(cell).length);
    return cell;
  });
}

function overOwnWrites({ roles }: SetModel, sent: Row, writes: readonly TracedWrite[]): Row {
  // The client has no originals for a row that the batch itself adds. They are those that its latest insert stored.
  const isNew = Object.values(sent).includes(undefined);
  const start = isNew ? writes.findLastIndex(({ isInsert }) => isInsert) : -1;
  const fields = Object.keys(sent);
  let original = start < 0 ? sent : pick(fields, writes[start]?.after ?? {});
  for (const write of writes.slice(start + 1)) {
    // A lean answer leaves out what has not changed, so a field that the write lacks keeps its original.
    if (!write.isInsert) original = { ...original, ...pick(fields, rebase(roles, original, write)) };
  }
  return original;
}
