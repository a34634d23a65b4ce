import {
  type Encoded,
  type FieldRoles,
  fieldRoles,
  follow,
  IfmatchError,
  type Merge,
  type Merges,
  type Operation,
  type Row,
  type RowId,
  rowId,
  type ServiceDescription,
  type SetDescription,
  type SpelledSet,
} from "#protocol";
import { type End, endsOf } from "./link-tables.js";

export interface SetModel {
  readonly name: string;
  readonly description: SpelledSet;
  readonly key: readonly string[];
  /** What this user may write follows their access. */
  roles: FieldRoles;
  /** How two edits combine, for each field that has a `merge` attribute. */
  readonly merges: ReadonlyMap<string, Merge>;
  parent: { readonly set: SetModel; readonly from: readonly string[] } | undefined;
  readonly children: SetModel[];
  /** If it is a link table, the rows that each of its rows joins. */
  readonly ends: End[];
  /** The link tables that have its rows at one of their ends. */
  readonly linkTables: SetModel[];
  /** It is a root that pulls bring. */
  isPulled?: boolean;
  /** It is a child set, and a load has brought a new row of it that may have come without its siblings. */
  hasStrays?: boolean;
  syncFilter?: SyncFilter;
  /** The application's own check of a changed row, from the client's `validate` option. */
  validate?: ((event: { op: Operation; row: Row; values: Row }) => unknown) | undefined;
  /** The lazy fields that pulls bring. */
  syncedWith?: readonly string[];
  /** Where a key has several spellings: the id of the row at hand that this one names, or else the one that it was given. */
  findId?(id: RowId): RowId;
}

/** The part of a set that is synced. */
export interface SyncFilter {
  /** The cached rows that do not match. */
  readonly outside: Set<RowId>;
  /** Those of them that this tab has saved as new rows. Only these are worth a stream that hears of the whole set. */
  readonly added: Set<RowId>;
  readonly where: Encoded;
  matches(row: Row): boolean;
  /** Rows outside it that the application has loaded. They stay, as they would in a set that is not synced. */
  readonly loaded: Set<RowId>;
}

export type Sets = ReadonlyMap<string, SetModel>;

export function readDescription(service: ServiceDescription, merges: Merges = {}): Sets {
  if (service.format !== 1) {
    throw new IfmatchError(
      "UNSUPPORTED_VERSION",
      `This client was generated in format ${service.format}, and this ifmatch reads format 1. Upgrade ifmatch.`,
    );
  }
  const sets = new Map<string, SetModel>();
  for (const [name, description] of Object.entries(service.sets)) {
    sets.set(name, {
      name,
      description,
      key: description.key,
      roles: fieldRoles(description),
      merges: mergesOf(description, merges),
      parent: undefined,
      children: [],
      ends: [],
      linkTables: [],
    });
  }
  for (const set of sets.values()) {
    const link = set.description.parent;
    set.parent = link && { set: sets.get(link.set) as SetModel, from: link.from };
    set.parent?.set.children.push(set);
    set.ends.push(...endsOf(set, sets));
    for (const end of new Set(set.ends.map((each) => each.set))) end.linkTables.push(set);
  }
  return sets;
}

function mergesOf({ fields }: SetDescription, merges: Merges): Map<string, Merge> {
  const byField = new Map<string, Merge>();
  for (const [name, field] of Object.entries(fields)) {
    const merge = field.merge && merges[field.merge];
    if (merge) byField.set(name, merge);
  }
  return byField;
}

/** The id of the row that a key or a foreign key names. */
export const idIn = (set: SetModel, id: RowId): RowId => set.findId?.(id) ?? id;

/** The id of the row's parent in a composition, if it has one. */
export function parentId({ parent }: SetModel, row: Row): RowId | undefined {
  return parent && follow(row, parent.from, parent.from) && idIn(parent.set, rowId(parent.from, row));
}

/** The id of the row at that end of a link row. */
export function endId({ set, from }: End, link: Row): RowId | undefined {
  return follow(link, from, from) && idIn(set, rowId(from, link));
}

/** The timestamp field of a composition's parent. The server refuses a parent that has none. */
export const versionField = (parent: SetModel): string => parent.roles.timestamp as string;

export function withDescendants(set: SetModel): SetModel[] {
  return [set, ...set.children.flatMap(withDescendants)];
}

export const isInComposition = ({ parent, children }: SetModel): boolean => !!parent || children.length > 0;

export const rootOf = (set: SetModel): SetModel => (set.parent ? rootOf(set.parent.set) : set);

/** Keeps a sync filter's `outside` true of what the cache has under a key. */
export function noteOutside({ syncFilter }: SetModel, id: RowId, row: Row | undefined): void {
  if (row && syncFilter?.matches(row) === false) syncFilter.outside.add(id);
  else if (syncFilter?.outside.delete(id)) syncFilter.added.delete(id);
}
