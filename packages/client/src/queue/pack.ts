import {
  badRequest,
  type ChangeShape,
  type Encoded,
  encodeValue,
  FIRST_REVISION,
  type IfmatchError,
  type Issue,
  isPlainObject,
  mapLeaves,
  markOf,
  own,
  Reference,
  type Row,
  type RowId,
  type SubmitRequest,
  sameValue,
  valueId,
  withIssues,
} from "#protocol";
import { hasCachedParent } from "../compositions/parent-version.js";
import { type Change, draftOf } from "../ledger/change.js";
import { expectedRow } from "../ledger/expected-row.js";
import { originOf, revisionOf } from "../ledger/origins.js";
import { ownTemporaryKeys } from "../ledger/temporary-keys.js";
import { findsOriginals } from "../merges/across-writers.js";
import { noVersion } from "../model/draft.js";
import { nameOf, sameRow } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import type { State } from "../state/state.js";
import { documentsNamedBy } from "./documents.js";
import { KnownFields, markedFields } from "./originals.js";
import type { Outgoing } from "./outgoing.js";
import { everyField, isForeign, newestOf, revisionsOf, typesOf } from "./revisions.js";
import { Shapes } from "./shapes.js";
import { DANGLING } from "./validate.js";

/** What the changesets that go before another in its batch will add. */
export interface Earlier {
  /** Each new row's key, by the row's name. */
  readonly rows: Map<string, Row>;
  readonly temporaryKeys: Set<RowId>;
}

/** The key, the changed values and the marked originals. Nothing else of a row travels. `earlier` is given in a batch. */
export function pack(
  state: State,
  changes: readonly Outgoing[],
  earlier?: Earlier,
): Pick<SubmitRequest, "shapes" | "changes" | "known" | "lean" | "documents" | "seen" | "revision"> {
  refuseUnknownFields(state, changes);
  const isMixed = changes.some(({ change }) => isForeign(change));
  const packer = new Packer(state, referencesTo(changes), earlier, isMixed);
  const rows = changes.map((item, at) => packer.cellsOf(item, at));
  // A follower's conflict is not reported.
  const documents = earlier ? undefined : documentsNamedBy(state, changes);
  return {
    revision: markOf(packer.revision),
    lean: packer.isLean,
    shapes: packer.shapes.all,
    changes: rows,
    ...packer.known.member,
    ...(documents && { documents }),
    ...(packer.seen.length > 0 && { seen: packer.seen }),
  };
}

/** Edits can outlive the generated client that made them. The server would refuse a field that is gone without saying where. */
function refuseUnknownFields({ sets }: State, changes: readonly Outgoing[]): void {
  const issues: Issue[] = [];
  const message = "The service no longer has this field. Update the row to save it without.";
  for (const [at, { change, op }] of changes.entries()) {
    const fields = sets.get(change.set)?.description.fields;
    if (!fields || op === "delete") continue;
    for (const field in change.values)
      if (!own(fields, field) && !originOf(change, field)) issues.push({ change: at, set: change.set, field, message });
  }
  if (issues.length > 0) throw withIssues("BAD_REQUEST", issues);
}

/** On the wire, a temporary key is a reference to the insert that will get the real one. */
function referencesTo(changes: readonly Outgoing[]): Map<RowId, Reference> {
  const references = new Map<RowId, Reference>();
  for (const [at, { change, op }] of changes.entries()) {
    if (op !== "insert") continue;
    for (const [field, key] of ownTemporaryKeys(change)) references.set(valueId(key), new Reference(at, field));
  }
  return references;
}

const dangling = (change: number, set: string, field: string | null): IfmatchError =>
  withIssues("UNPROCESSABLE_CONTENT", [{ change, set, field, message: DANGLING }]);

const NONE: readonly string[] = [];

/** Packs the changes of one changeset, and gathers what the request says of them all. */
class Packer {
  readonly shapes = new Shapes();
  readonly known = new KnownFields();
  readonly seen: NonNullable<SubmitRequest["seen"]>[number][] = [];
  /** The client can fill in an answer that leaves out what it has already. */
  isLean = true;
  /** The newest that any change is of. */
  revision: number = FIRST_REVISION;

  constructor(
    private readonly state: State,
    private readonly references: ReadonlyMap<RowId, Reference>,
    private readonly earlier: Earlier | undefined,
    /** Some change is of another schema, so the request's revision cannot speak for them all. */
    private readonly isMixed: boolean,
  ) {}

  /** `[shape, ...key, ...values, ...original, actions?]` */
  cellsOf(item: Outgoing, at: number): Encoded[] {
    const { change, op } = item;
    const set = this.#setOf(change);
    const { source, original } = this.#originalsOf(set, item, at);
    const key = op === "insert" ? NONE : set.key;
    const values = op === "delete" ? NONE : Object.keys(change.values);
    const ownRevision = this.state.service.revision ?? FIRST_REVISION;
    const revisions = this.isMixed ? revisionsOf(item, values, ownRevision) : undefined;
    this.revision = Math.max(this.revision, revisions ? newestOf(revisions) : ownRevision);
    this.isLean &&= !revisions && this.#canFillIn(set, item, source);

    const shape = { set: set.name, op, key, values, original, revisions, ...(change.isRestore && { restore: true }) };
    const isGuarded = change.isGuarded && (op === "update" || op === "delete");
    const types = (): ChangeShape["types"] => (values.length > 0 ? typesOf(set, change, values) : undefined);
    const cells: Encoded[] = [this.shapes.numberOf(isGuarded ? { ...shape, ensureUnchanged: true } : shape, types)];
    for (const field of key) cells.push(encodeValue(source[field]));
    for (const field of values) cells.push(encodeValue(this.#referring(change.values[field], at, set, field)));
    if (change.seen) for (const field of values) this.#noteSeen(at, field, change.values[field], change.seen[field]);
    for (const field of original) cells.push(encodeValue(source[field]));
    if (op !== "delete" && change.actions.length > 0) {
      const actions = change.actions.map(({ name, input }) => ({ name, input }));
      cells.push(encodeValue(mapLeaves(actions, (leaf) => this.#referring(leaf, at, set, null))));
    }
    return cells;
  }

  /** A single value that differs from the stored one has nothing of it left. */
  #noteSeen(at: number, field: string, value: unknown, seen: unknown): void {
    if (sameValue(value, seen)) this.seen.push([at, field]);
    else if (isPlainObject(seen) || Array.isArray(seen)) this.seen.push([at, field, encodeValue(seen)]);
  }

  #setOf({ set: name }: Change): SetModel {
    const set = this.state.sets.get(name);
    if (set) return set;
    throw badRequest(
      `These edits are to ${name}, which the service no longer has. They are kept until you reject them.`,
    );
  }

  /** The row that has the change's key and originals, and which originals travel. */
  #originalsOf(set: SetModel, item: Outgoing, at: number): { source: Row; original: readonly string[] } {
    const { change, op } = item;
    const marked = markedFields(set, item, !!this.earlier);
    if (op === "insert") return { source: draftOf(change) as Row, original: marked };
    // A row that the batch itself adds has only its key. The server fills in the originals.
    const added = this.earlier?.rows.get(nameOf(set.name, change.id));
    if (added) {
      this.known.note(set);
      return { source: added, original: marked };
    }
    const base = expectedRow(change);
    // The removal of another writer's draft names that draft, whose insert may have been dropped.
    if (!base || (change.builtOn && set.key.some((field) => isTemporary(base[field]))))
      throw dangling(at, set.name, null);
    const { timestamp } = set.roles;
    // Its version may be current although the value that it was made from has been dropped. A follower was checked before.
    const mustConflict = timestamp && !this.earlier && !findsOriginals(this.state.bases, set, change, []);
    const source = mustConflict ? { ...base, [timestamp]: noVersion(set) } : base;
    const original = this.known.narrowTo(set, base, marked);
    return { source, original: revisionOf(base) ? everyField(base) : original };
  }

  /** Only a row in the cache is surely the server's own, and so fit to fill an answer in. */
  #canFillIn(set: SetModel, { change, op }: Outgoing, source: Row): boolean {
    const { cache } = this.state;
    // A child's base does not take in all that an earlier changeset of the batch may do to its row.
    if ((this.earlier && set.parent) || change.isRestore) return false;
    const needsRow = op === "update" || op === "check";
    return (!needsRow || sameRow(source, cache.get(set, change.id))) && hasCachedParent(cache, set, source);
  }

  /** A temporary key that an earlier changeset of the batch brings into being travels as it is. */
  #referring(value: unknown, at: number, set: SetModel, field: string | null): unknown {
    if (!isTemporary(value) || this.earlier?.temporaryKeys.has(valueId(value))) return value;
    const reference = this.references.get(valueId(value));
    if (!reference) throw dangling(at, set.name, field);
    return reference;
  }
}
