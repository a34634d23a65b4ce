import {
  type Answer,
  decodeValue,
  ensure,
  type OwnWrite,
  ownDoing,
  pick,
  type Row,
  type RowId,
  rowId,
  type SubmitRequest,
  unpackRows,
  valueId,
  type WriteCause,
} from "#protocol";
import { type ServiceModel, type SetModel, setNamed } from "../../define/model.js";
import { type Cells, cellsOf, rowOf } from "./cells.js";

/** One row's write by an earlier changeset of the batch. */
export interface TracedWrite extends OwnWrite {
  /** `before` is then empty. */
  readonly isInsert: boolean;
}

const SIDE_EFFECT: WriteCause = { kind: "side-effect", isComplete: true };

/** What the changesets of one batch have done so far: the server's copy of what the client will learn from their answers. */
export class Trace {
  /** The real value of each temporary key. */
  readonly keys: Map<RowId, unknown> = new Map();
  readonly #writes = new Map<SetModel, Map<RowId, TracedWrite[]>>();

  constructor(private readonly model: ServiceModel) {}

  writesOf(set: SetModel, id: RowId): readonly TracedWrite[] {
    return this.#writes.get(set)?.get(id) ?? [];
  }

  /** Takes in a changeset that was applied as `message` has it, with no conflict resolved. */
  add(message: Row, answer: Answer): void {
    const changes = cellsOf(this.model, message);
    const saved = unpackRows(answer.saved);
    const derived = new Map(answer.derived);
    const keys: Row[] = [];
    for (const [at, { set: name, row, gone }] of saved.entries()) {
      const [set, change] = [setNamed(this.model, name), changes[at]];
      if (change) {
        const values = rowOf(change.shape.values, change.values);
        // An answer may leave out what is stored as it was sent.
        const stored = { ...rowOf(change.shape.key, change.key), ...values, ...row };
        keys.push(pick([...set.key, ...set.targetFields], stored));
        const before = change.shape.op === "insert" ? {} : rowOf(change.shape.original, change.original);
        if (!gone) this.#add(set, causeOf(change, values, derived.get(at)), before, stored);
      } else if (!gone) {
        const version = decodeValue(answer.parentsFrom[at - changes.length]);
        this.#add(set, SIDE_EFFECT, { [set.roles.timestamp as string]: version }, row);
      }
    }
    const { effects } = answer;
    for (const [at, { set, row, gone }] of (effects ? unpackRows(effects.rows) : []).entries()) {
      const before = decodeValue(effects?.before[at]) as Row | null;
      if (before && !gone) this.#add(setNamed(this.model, set), SIDE_EFFECT, before, row);
    }
    for (const [at, field, temporary] of (message.drafts ?? []) as NonNullable<SubmitRequest["drafts"]>) {
      const key = keys[at];
      if (!key || !Object.hasOwn(key, field)) throw new TypeError("A draft names no key.");
      this.keys.set(valueId(decodeValue(temporary)), key[field]);
    }
  }

  #add(set: SetModel, cause: WriteCause, before: Row, stored: Row): void {
    const { after, isWhole } = ownDoing(set.roles, cause, stored);
    // Only what a follower can name is worth keeping.
    const named = pick([...set.roles.originals, ...(set.parent?.from ?? [])], after);
    const rows = ensure(this.#writes, set, () => new Map<RowId, TracedWrite[]>());
    const writes = ensure(rows, rowId(set.key, stored), () => []);
    writes.push({ before, after: named, isWhole, isInsert: cause.kind === "insert" });
  }
}

function causeOf({ shape, actions }: Cells, values: Row, derived: readonly string[] = []): WriteCause {
  if (shape.op === "insert") return { kind: "insert" };
  return { kind: "change", change: { op: shape.op, values, actions, isGuarded: shape.ensureUnchanged }, derived };
}
