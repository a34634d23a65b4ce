import { type Row, sameValue } from "#protocol";
import { type Change, trimmed } from "../state/change.js";

/** The values that differ from `row`'s. */
export function differing(values: Row, row: Row | null | undefined): Row {
  return row
    ? Object.fromEntries(Object.entries(values).filter(([field, value]) => !sameValue(value, row[field])))
    : values;
}

/** One change that does what two do in turn, in the later one's changeset. Undefined if they cancel out. */
export function fold(earlier: Change | undefined, later: Change): Change | undefined {
  if (!earlier) return later;
  // The later base was made from the earlier one, and has kept its older tokens.
  const base = earlier.op === "insert" || earlier.op === "delete" ? earlier.base : (later.base ?? earlier.base);
  const both = { ...later, base, order: earlier.order, isGuarded: earlier.isGuarded || later.isGuarded };
  if (later.op === "insert") return both;
  if (later.op === "delete") return base || earlier.op !== "insert" ? both : undefined;
  const values = { ...earlier.values, ...later.values };
  const actions = [...earlier.actions, ...later.actions];
  if (earlier.op === "insert") return { ...both, op: "insert", draft: earlier.draft, values, actions };
  return trimmed({ ...both, op: "update", values: differing(values, base), actions });
}
