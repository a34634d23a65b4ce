import {
  type Answer,
  decodeValue,
  ensure,
  pick,
  type Row,
  type RowId,
  rowId,
  type SubmitRequest,
  unpackRows,
  valueId,
} from "#protocol";
import { type ServiceModel, type SetModel, setNamed } from "../../define/model.js";
import { tokenFields } from "../../store/watch.js";
import { type Cells, cellsOf, rowOf } from "./cells.js";

/** One write by an earlier changeset of the batch. */
export interface Step {
  /** The tokens that the write found. Undefined for an insert. */
  readonly before: Row | undefined;
  /** The fields that a later change may take from it. */
  readonly after: Row;
}

/**
 * What the changesets of one batch have done so far. It is the server's copy of what the client will learn from their
 * answers, and must allow no more than the client's `answer/steps.ts` and `answer/side-effects.ts` do.
 */
export class Trace {
  /** The real value of each temporary key. */
  readonly keys: Map<RowId, unknown> = new Map();
  readonly #steps = new Map<SetModel, Map<RowId, Step[]>>();

  constructor(private readonly model: ServiceModel) {}

  stepsOf(set: SetModel, id: RowId): readonly Step[] {
    return this.#steps.get(set)?.get(id) ?? [];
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
        keys.push(pick(set.key, stored));
        if (!gone) this.#addStep(set, stored, stepOf(change, stored, derived.get(at) ?? []));
      } else if (!gone) {
        const version = decodeValue(answer.parentsFrom[at - changes.length]);
        this.#addEffect(set, row, { [set.roles.timestamp as string]: version });
      }
    }
    const { effects } = answer;
    for (const [at, { set, row, gone }] of (effects ? unpackRows(effects.rows) : []).entries()) {
      const before = decodeValue(effects?.before[at]) as Row | null;
      if (before && !gone) this.#addEffect(setNamed(this.model, set), row, before);
    }
    for (const [at, field, temporary] of (message.drafts ?? []) as NonNullable<SubmitRequest["drafts"]>) {
      const key = keys[at];
      if (!key || !Object.hasOwn(key, field)) throw new TypeError("A draft names no key.");
      this.keys.set(valueId(decodeValue(temporary)), key[field]);
    }
  }

  /** Without a timestamp, another user's write may be among the row's other fields, so only its tokens count. */
  #addEffect(set: SetModel, row: Row, before: Row): void {
    this.#addStep(set, row, { before, after: set.roles.timestamp ? row : pick(tokenFields(set), row) });
  }

  #addStep(set: SetModel, row: Row, { before, after }: Step): void {
    const rows = ensure(this.#steps, set, () => new Map<RowId, Step[]>());
    const named = [...set.roles.sent, ...set.roles.whenChanged, ...(set.parent?.from ?? [])];
    ensure(rows, rowId(set.key, row), () => []).push({ before, after: pick(named, after) });
  }
}

/**
 * | The change                       | A later one may take                              |
 * | -------------------------------- | ------------------------------------------------- |
 * | is an insert                     | the stored row                                    |
 * | is to a row that has a timestamp | the stored row: no other write has come between   |
 * | is to a row that has none        | the fields that were compared, written or derived |
 */
function stepOf({ set, shape, original, actions }: Cells, stored: Row, derived: readonly string[]): Step {
  if (shape.op === "insert") return { before: undefined, after: stored };
  const before = rowOf(shape.original, original);
  const { timestamp, always, whenChanged } = set.roles;
  if (timestamp) return { before, after: stored };
  const isWhole = shape.op !== "update" || !!shape.ensureUnchanged || actions.length > 0;
  return { before, after: pick([...always, ...(isWhole ? whenChanged : []), ...shape.values, ...derived], stored) };
}
