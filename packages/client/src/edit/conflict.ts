import { type ConflictKind, IfmatchError, PARENT_VERSION, type Resolution, type Row, sameValue } from "#protocol";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import { type Change, editedFields, type Stack, untilRemoved, viewOf } from "../state/change.js";
import type { State } from "../state/state.js";
import { readValues } from "./edits.js";
import { resolveChanges } from "./resolve.js";

/** An edit that the store has moved away from. It stays open, across restarts, until it is resolved or rejected. */
export interface Conflict<Set extends string = string, R = Row, Key = Row, Patch = Row> {
  readonly set: Set;
  readonly key: Key;
  readonly kind: ConflictKind;
  /** The row that the edit began from; null if the client adds the row. */
  readonly original: R | null;
  /** The client's row with its edits; null if the client deletes it. */
  readonly current: R | null;
  /** Null if `isDeleted`. */
  readonly store: R | null;
  readonly isDeleted: boolean;
  /** The row was only read, and passed to `ensureUnchanged`. */
  readonly isDependency: boolean;
  /** Where the store differs from the original, timestamps aside. */
  readonly fields: readonly (keyof R & string)[];
  /** What both sides changed, to different values. */
  readonly overlap: readonly (keyof R & string)[];
  /** The resolutions that can succeed. */
  readonly options: readonly Resolution[];
  /** Moves the base to the store's row, and sends nothing. `"Merge"` needs a value for each field in `overlap`. */
  resolve(resolution: Resolution, values?: Patch): void;
}

/** The changeset was rolled back. Its edits are kept: resolve each conflict, and submit again. */
export class ConflictError<C = Conflict> extends IfmatchError {
  override readonly name: string = "ConflictError";

  constructor(readonly conflicts: readonly C[]) {
    const sets = [...new Set((conflicts as readonly Conflict[]).map(({ set }) => set))].join(", ");
    super(
      "CONFLICT",
      `${conflicts.length} ${conflicts.length === 1 ? "edit conflicts" : "edits conflict"} with what is stored in ${sets}. Nothing was saved.`,
    );
  }

  /** Makes `instanceof` narrow to conflicts on plain rows, where it would otherwise give `any`. */
  static override [Symbol.hasInstance](value: unknown): value is ConflictError {
    return Object.prototype.isPrototypeOf.call(ConflictError.prototype, value as object);
  }
}

const made = new WeakMap<Stack, Conflict>();

/** The row's open conflict. It is the same object until the row's changes are different ones. */
export function conflictOf(state: State, stack: Stack | undefined): Conflict | undefined {
  const change = stack?.changes.find(({ conflict }) => conflict);
  const set = change && state.sets.get(change.set);
  if (!stack || !change || !set) return undefined;
  if (!made.has(stack)) made.set(stack, Object.freeze(describe(state, set, stack, change)));
  return made.get(stack);
}

function compare(
  set: SetModel,
  stack: Stack,
  change: Change,
): Pick<Conflict, "original" | "current" | "fields" | "overlap"> {
  const { kind, store, set: name } = change.conflict as NonNullable<Change["conflict"]>;
  // A new child's conflict is with its parent, of which it has changed no field.
  if (name !== set.name) return { original: store, current: store, fields: [], overlap: [] };
  const changes = untilRemoved(stack.changes);
  const current = change.op === "delete" ? null : (viewOf(changes) ?? null);
  // Later changesets hold the originals that their own editors saw.
  const original = kind === "insert-insert" ? null : (changes.findLast(({ base }) => base)?.base ?? null);
  const edited = editedFields(changes);
  const data = set.roles.names.filter((field) => field !== set.roles.timestamp && field !== PARENT_VERSION);
  const hasMoved = (field: string, base: Row | null): boolean =>
    !!base && field in base && !sameValue(base[field], store?.[field]);
  const fields = data.filter(
    (field) =>
      store &&
      (original
        ? hasMoved(field, original) || changes.some(({ base, values }) => field in values && hasMoved(field, base))
        : edited.has(field) && !sameValue(current?.[field], store[field])),
  );
  const overlap = fields.filter(
    (field) =>
      current && edited.has(field) && set.roles.updatable.has(field) && !sameValue(current[field], store?.[field]),
  );
  return { original: Object.freeze(original), current, fields, overlap };
}

function describe(state: State, set: SetModel, stack: Stack, change: Change): Conflict {
  const report = change.conflict as NonNullable<Change["conflict"]>;
  // A row that is replaced has no edits of its own to merge.
  const options = report.options.filter((option) => option !== "Merge" || !(change.op === "insert" && change.base));
  return {
    set: report.set,
    key: report.key,
    kind: report.kind,
    store: report.store,
    isDeleted: !report.store,
    isDependency: change.op === "check",
    options,
    ...compare(set, stack, change),
    resolve(resolution, given = {}) {
      if (!options.includes(resolution)) {
        throw misuse(
          `This ${report.kind} conflict on ${report.set} cannot be resolved with ${String(resolution)}. Use ${options.join(" or ")}.`,
        );
      }
      if (resolution !== "Merge" && Object.keys(given).length > 0) throw misuse(`Only "Merge" takes values.`);
      const values = readValues(set, set.roles.updatable, given, report.store ?? undefined, stack.view);
      state.run((foreign) => {
        const now = state.ledger.stack(set.name, change.id);
        const open = now?.changes.find(({ conflict }) => conflict);
        if (!now || !open || !sameValue(open.conflict?.store, report.store)) {
          if (foreign) return;
          throw misuse(
            `This conflict on ${report.set} is no longer open. The open ones are in the client's "conflicts".`,
          );
        }
        const missing =
          resolution === "Merge" ? compare(set, now, open).overlap.filter((field) => !(field in values)) : [];
        if (missing.length > 0) {
          throw misuse(
            `Both sides changed ${missing.join(", ")} of ${set.name} ${Object.values(report.key).join(", ")}. Pass the merged values: resolve("Merge", { ${missing.join(", ")} }).`,
          );
        }
        const next = resolveChanges(state, set, now.changes, resolution, values);
        for (const [at, old] of now.changes.entries()) state.ledger.replace(old, next[at]);
      });
    },
  };
}

export function conflictsIn(state: State, slots: readonly string[]): Conflict[] {
  return slots.flatMap((slot) =>
    state.ledger
      .changesOf(slot)
      .flatMap(({ set, id, conflict }) => (conflict && conflictOf(state, state.ledger.stack(set, id))) || []),
  );
}
