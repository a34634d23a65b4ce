import {
  type DeletedRow,
  ensure,
  follow,
  type PackedConflict,
  pick,
  type Row,
  rowId,
  type StoredDocument,
} from "#protocol";
import type { Call } from "../call/call.js";
import { Scopes } from "../call/scopes.js";
import { rootOf, type SetModel, setNamed, withAncestors, withDescendants } from "../define/model.js";
import { Budget, bytesOfRow } from "../store/budget.js";
import { Conflicted } from "./3-compare/report-conflicts.js";
import type { Change } from "./changeset/change.js";
import type { Located, StoredRow } from "./changeset/look-up.js";
import { projectionFor } from "./changeset/named-fields.js";
import { isChild, isInComposition, type Line, type Root, readDocuments, readLines } from "./compositions/seams.js";
import { type HiddenRow, hiddenPartOf, isRestorable, permitsRestore } from "./soft-delete/seams.js";

// A conflict names one row. Its client also needs the rest of that row's document, and to know whether a row that is gone
// can be restored. That is read after the transaction, so a save that succeeds pays nothing for it. If someone writes
// in between, the client gets the newer document, and a resolution against the older rows conflicts again.

/** `named` has the client's word on which documents its edited children are in. */
export async function withDocuments(
  call: Call,
  { conflicts, unreported }: Conflicted,
  changes: readonly Change[],
  named: readonly Located[],
): Promise<Conflicted> {
  const { model, limits } = call.runtime;
  const placeOf = ({ set, key }: PackedConflict): Located => ({ set: setNamed(model, set), key });
  const wanted = conflicts.filter((each) => isInComposition(placeOf(each).set) || mayBeHidden(each, placeOf(each).set));
  if (wanted.length === 0) return new Conflicted(conflicts, unreported);
  const budget = Budget.whole(limits.maxReplyBytes);
  for (const { store } of conflicts) if (store) budget.spend(bytesOfRow(store));

  // A stored child leads to its parent, and need not be read again. Its root must come even if conflicts fill the reply.
  const places = wanted.map((each) => parentOf(placeOf(each).set, each.store) ?? placeOf(each));
  const forLines = (): Budget => {
    const page = Budget.page(limits.maxReplyBytes);
    return page.left > budget.left ? page : budget.copy();
  };
  const scopes = await scopesAround(call, places);
  const mayRestore = wanted.some((each) => mayBeHidden(each, placeOf(each).set));
  // A child's delete under a deleted parent is not reported beside the parent's own conflict (`soft-delete/graves.ts`).
  const reported = new Set(conflicts.map(({ change }) => change));
  const deletes = changes.filter(({ op, set, index }) => op === "delete" && isChild(set) && !reported.has(index));
  const read = await call.read(function* (session) {
    const lines = yield* readLines(session, places, scopes, forLines());
    const isLost = places.some(({ set }, at) => isChild(set) && lines[at]?.length === 0);
    const lost = isLost ? yield* readLines(session, named, scopes, forLines()) : [];
    const roots = [...rootsOf(places, lines), ...rootsOf(isLost ? named : [], lost)];
    const beside = mayRestore ? yield* readLines(session, deletes, scopes, budget.copy()) : [];
    return { lines, beside, documents: yield* readDocuments(call, session, roots, scopes, budget) };
  });

  const offers = new RestoreOffers(call, changes, read.beside, budget);
  const restorable = new Map<PackedConflict, DeletedRow[] | undefined>();
  for (const [at, conflict] of wanted.entries())
    if (!conflict.store) restorable.set(conflict, await offers.offerFor(conflict, read.lines[at] ?? []));
  const offered = (conflict: PackedConflict): PackedConflict => {
    const rows = restorable.get(conflict);
    return rows ? { ...conflict, restorable: rows } : conflict;
  };
  return new Conflicted(conflicts.map(offered), unreported, read.documents);
}

/** A restored row's children were dropped from the client's cache with it. Those of a merged row may be out of date there. */
export async function documentsAround(call: Call, rows: readonly Located[]): Promise<StoredDocument[] | undefined> {
  const places = rows.filter(({ set }) => isInComposition(set));
  if (places.length === 0) return undefined;
  const scopes = await scopesAround(call, places);
  const budget = Budget.whole(call.runtime.limits.maxReplyBytes);
  return call.read(function* (session) {
    const roots = rootsOf(places, yield* readLines(session, places, scopes, budget));
    return yield* readDocuments(call, session, roots, scopes, budget);
  });
}

function parentOf({ parent }: SetModel, store: Row | null): Located | undefined {
  const key = parent && store && follow(store, parent.from, parent.to);
  return parent && key ? { set: parent.set, key } : undefined;
}

const mayBeHidden = ({ store }: PackedConflict, set: SetModel): boolean =>
  !store && withAncestors(set).some(isRestorable);

/** The scope of each set of these rows' documents that the caller may read. */
async function scopesAround(call: Call, places: readonly Located[]): Promise<Scopes> {
  const scopes = new Scopes();
  const roots = new Set(places.map(({ set }) => rootOf(set)));
  for (const set of [...roots].flatMap(withDescendants))
    if (await call.mayRead(set)) scopes.add(set, await call.wholeScopeOf(set));
  return scopes;
}

/** A child that is gone leads to no root, and nor does one that is outside the scope. */
function rootsOf(places: readonly Located[], lines: readonly Line[]): Root[] {
  return places.flatMap(({ set, key }, at): Root[] => {
    const root = lines[at]?.[0];
    if (!root) return isChild(set) ? [] : [{ set, key, row: undefined }];
    const isHidden = hiddenPartOf([root]).length > 0;
    return [{ set: root.set, key: pick(root.set.key, root.row), row: isHidden ? undefined : root.row }];
  });
}

const nameOf = ({ set, row }: StoredRow): string => `${set.name} ${rowId(set.key, row)}`;

/** Decides which conflicts can be resolved by a restore. No deleted row leaves the server in any other way. */
class RestoreOffers {
  readonly #answers = new Map<string, Promise<boolean>>();
  readonly #edits = new Map<string, Change>();
  /** The hidden children that the changeset deletes, by the row whose restore would bring them back. */
  readonly #beside = new Map<string, HiddenRow[]>();

  constructor(
    private readonly call: Call,
    private readonly changes: readonly Change[],
    deletes: readonly Line[],
    private readonly budget: Budget,
  ) {
    for (const change of changes) this.#edits.set(nameOf({ set: change.set, row: change.key }), change);
    for (const hidden of deletes.map(hiddenPartOf)) {
      const [owner, child] = [hidden.findLast(({ needsRestore }) => needsRestore), hidden.at(-1)];
      if (owner && child && owner !== child) ensure(this.#beside, nameOf(owner), () => []).push(child);
    }
  }

  async offerFor({ change, kind }: PackedConflict, line: Line): Promise<DeletedRow[] | undefined> {
    const hidden = hiddenPartOf(line);
    const own = hidden.at(-1);
    // A row that was only read has no edit to save, and one that both sides have deleted is to stay so.
    if (!own || this.changes[change]?.op === "check" || (kind === "delete-delete" && own.needsRestore))
      return undefined;
    const restores = hidden.filter(({ needsRestore }) => needsRestore);
    for (const row of restores) if (!(await this.#permits(row))) return undefined;
    // Those beside it go with the conflict of the row that they come back with, so that each travels once.
    const rows = [...hidden, ...(this.#beside.get(nameOf(own)) ?? [])];
    const shown = rows.map((each) => this.#show(each));
    if (!shown.every(({ row }) => this.budget.spend(bytesOfRow(row)))) return undefined;
    return shown;
  }

  #show(hidden: HiddenRow): DeletedRow {
    const { set, row, needsRestore } = hidden;
    const edit = this.#edits.get(nameOf(hidden));
    const projection = edit ? projectionFor(this.call, edit) : this.call.projection;
    return { set: set.name, row: projection.row(set, row), needsRestore };
  }

  #permits(hidden: HiddenRow): Promise<boolean> {
    const { set, row } = hidden;
    const name = nameOf(hidden);
    const values = this.#edits.get(name)?.values ?? {};
    return ensure(this.#answers, name, () => permitsRestore(this.call, set, pick(set.key, row), values));
  }
}
