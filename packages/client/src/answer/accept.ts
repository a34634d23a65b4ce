import {
  type Answer,
  decodeValue,
  ensure,
  pick,
  type Row,
  type RowId,
  rowId,
  type SubmitReply,
  sameFields,
  sameValue,
  type UnpackedRow,
  unpackRows,
} from "#protocol";
import { mergeBases } from "../edit/base.js";
import { fold } from "../edit/fold.js";
import { parentId, type SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import { ownTemporaryKeys, usedTemporaryKeys } from "../queue/dependencies.js";
import { comparedFields, type Outgoing, outgoing } from "../queue/pack.js";
import type { Watch } from "../state/cache.js";
import type { Change, Changeset } from "../state/change.js";
import { advance, advanceParentVersion, type Step } from "../state/lineage.js";
import type { Settlement, State } from "../state/state.js";
import { withRealKeys } from "../state/views.js";

/** Takes in the server's acceptance: the cache gets the rows, and later edits move onto the versions and keys that they got. */
export function accept(
  state: State,
  changeset: Changeset,
  reply: SubmitReply,
  watches: readonly (Watch | undefined)[],
): void {
  const { ledger, lineage, sets } = state;
  const answer = reply.answer as Answer;
  const sent = outgoing(state, changeset.slot);
  const saved = unpackRows(answer.saved);
  const current = reply.current ? unpackRows(reply.current) : saved;

  const aliases = sent.flatMap(({ change, op }, at) =>
    op === "insert" ? ownTemporaryKeys(change).map(([field, key]) => [key, saved[at]?.row[field]] as const) : [],
  );
  for (const [temporary, real] of aliases) lineage.alias(temporary, real);
  const real = <T>(value: T): T => (aliases.length > 0 ? withRealKeys(state, value) : value);

  const resolved = new Set(answer.resolved.map(({ change }) => change));
  const derived = new Map(answer.derived);
  const steps: Step[] = [];
  const movedIds: RowId[] = [];
  for (const [at, item] of sent.entries()) {
    const { change, op } = item;
    const set = sets.get(change.set);
    const { row, gone } = saved[at] as UnpackedRow;
    if (!set || op === "delete") continue;
    const values = real(change.values);
    const before = op === "insert" ? real({ ...change.draft, ...change.values }) : (change.base as Row);
    // A pruned receipt has only keys and timestamps. The rest is what the store has, if that is still this version,
    // or else what was sent.
    const now = current[at]?.row;
    const { timestamp } = set.roles;
    const isCurrent = answer.pruned && timestamp && sameValue(now?.[timestamp], row[timestamp]);
    const stored = answer.pruned || gone ? { ...before, ...values, ...(isCurrent && now), ...row } : row;
    // After a conflict on the server the stored row has someone else's values, which a later edit has not seen.
    const isClean = !resolved.has(at) && (!gone || op === "insert");
    const isWhole = isClean && (op === "insert" || !!set.roles.timestamp);
    const after = isWhole
      ? stored
      : isClean
        ? pick([...comparedFields(set, item), ...Object.keys(values), ...(derived.get(at) ?? [])], stored)
        : values;
    const step = {
      set: set.name,
      id: rowId(set.key, stored),
      before,
      after,
      isWhole: isWhole && !!set.roles.timestamp,
      isInsert: op === "insert",
    };
    steps.push(step.isInsert && !isClean ? { ...step, after: before } : step);
    movedIds.push(change.id);
  }
  for (const [at, from] of answer.parentsFrom.entries()) {
    const { set: name, row, gone } = saved[sent.length + at] as UnpackedRow;
    const set = sets.get(name);
    const before = { [set?.roles.timestamp as string]: decodeValue(from) };
    if (set && !gone)
      steps.push({ set: name, id: rowId(set.key, row), before, after: row, isWhole: !answer.pruned, isInsert: false });
  }

  for (const { change } of sent) ledger.putChange(change.slot, change.set, change.id, undefined);
  ledger.putChangeset(changeset.slot, undefined);
  for (const [at, unpacked] of current.entries())
    takeRow(state, unpacked, resolved.has(at) ? undefined : sent[at], watches);
  if (ledger.changesets.length > 0) moveLaterEdits(state, steps, movedIds, aliases.length > 0);
  moveChildren(state, steps);

  const keyOf = ({ set, row }: UnpackedRow): Row => pick(sets.get(set)?.key ?? [], row);
  const rows = (answer.pruned ? current : saved).slice(0, sent.length);
  const settlement: Settlement = {
    id: changeset.id as string,
    slot: changeset.slot,
    replaces: changeset.replaces,
    saved: rows.map((each) => ({ set: each.set, key: keyOf(each), row: each.gone ? null : each.row })),
    resolved: answer.resolved.map((each) => ({
      ...each,
      set: saved[each.change]?.set,
      key: keyOf(saved[each.change] as UnpackedRow),
    })),
  };
  state.announce({ settlement, steps, aliases });
}

/** A load or a pull that overlapped the save may have brought a later state of the row, which must stay. */
function takeRow(
  { cache, sets }: State,
  { set: name, row, gone }: UnpackedRow,
  item: Outgoing | undefined,
  watches: readonly (Watch | undefined)[],
): void {
  const set = sets.get(name);
  if (!set) return;
  const id = rowId(set.key, row);
  for (const watch of watches) {
    const verdict = cache.judge(watch, set, id, gone ? undefined : row);
    if (verdict === "skip" || (verdict === "doubt" && !isFromBefore(set, cache.get(set, id), item, gone))) return;
  }
  if (gone) cache.drop(set, id);
  else cache.put(set, id, row);
}

/** The save succeeded, so until it was made the row had the originals that it named. */
function isFromBefore(set: SetModel, cached: Row | undefined, item: Outgoing | undefined, gone: boolean): boolean {
  if (!item) return !!cached;
  const { base, values } = item.change;
  if (!cached) return item.op === "insert";
  if (!base) return gone;
  const compared = comparedFields(set, item);
  return sameFields(compared.length > 0 ? compared : Object.keys(values), base, cached);
}

/** `ids` has what the first steps' rows were filed under, which for a new row is its temporary key. */
function moveLaterEdits(state: State, steps: readonly Step[], ids: readonly RowId[], hasNewKeys: boolean): void {
  const { ledger, sets } = state;
  const move = (id: RowId, step: Step): void => {
    const set = sets.get(step.set) as SetModel;
    for (const change of ledger.stack(step.set, id)?.changes ?? []) {
      // From a later insert on, the changes are to another row under the same key.
      if (change.op === "insert" && !change.base) return;
      const base = change.base && !step.isInsert ? advance(set, change.base, step) : step.isInsert ? step.after : null;
      if (base === change.base && id === step.id) continue;
      const moved = { ...change, id: step.id, base };
      // A load can bring a new row before its save's reply does, and then the row may be edited under both keys.
      const twin =
        id === step.id ? undefined : ledger.stack(step.set, step.id)?.changes.find(({ slot }) => slot === change.slot);
      const next = twin ? joinTwins(state, set, moved, twin) : moved;
      if (twin && !next) ledger.replace(twin, undefined);
      ledger.replace(change, next);
    }
  };
  for (const [at, step] of steps.entries()) move(ids[at] ?? step.id, step);
  if (!hasNewKeys) return;

  // A new row's key can include its parent's. Its insert comes first, and says what later changes must be filed under.
  const rekeyed = new Map<string, RowId>();
  for (const change of ledger.changesets.flatMap(({ slot }) => [...ledger.contents(slot)])) {
    const place = `${change.set} ${change.id}`;
    if (!rekeyed.has(place) && usedTemporaryKeys(change).every((key) => isTemporary(state.lineage.realValue(key))))
      continue;
    const { values, actions, draft } = withRealKeys(state, {
      values: change.values,
      actions: change.actions,
      draft: change.draft,
    });
    const set = sets.get(change.set);
    if (set && draft) rekeyed.set(place, rowId(set.key, draft));
    ledger.replace(change, { ...change, id: rekeyed.get(place) ?? change.id, values, actions, draft });
  }
}

function joinTwins({ cache }: State, set: SetModel, a: Change, b: Change): Change | undefined {
  const [first, second] = a.order < b.order ? [a, b] : [b, a];
  const [old, seen] = [first.base as Row, second.base as Row];
  const base = mergeBases(
    set,
    old,
    seen,
    cache.get(set, a.id),
    [first],
    second.op === "delete" ? undefined : Object.keys(second.values),
  );
  return fold({ ...first, base }, { ...second, base });
}

/** A parent's new version is this client's own doing, so its other children, cached or edited, are still current. */
function moveChildren({ cache, ledger, sets }: State, steps: readonly Step[]): void {
  const byParent = new Map<SetModel, Map<RowId, Step[]>>();
  for (const step of steps) {
    const set = sets.get(step.set) as SetModel;
    if (set.children.length > 0)
      ensure(
        ensure(byParent, set, () => new Map()),
        step.id,
        () => [],
      ).push(step);
  }
  for (const [parent, moved] of byParent) {
    for (const child of parent.children) {
      const over = (row: Row): Row =>
        (moved.get(parentId(child, row) as RowId) ?? []).reduce(
          (current, step) => advanceParentVersion(parent, current, step),
          row,
        );
      for (const id of [...moved.keys()].flatMap((each) => cache.find(child, child.parent?.from ?? [], each))) {
        cache.put(child, id, Object.freeze(over(cache.get(child, id) as Row)));
      }
      for (const [, { changes }] of ledger.stacks(child.name)) {
        for (const change of changes) {
          const [base, draft] = [change.base && over(change.base), change.draft && over(change.draft)];
          if (base !== change.base || draft !== change.draft) ledger.replace(change, { ...change, base, draft });
        }
      }
    }
  }
}
