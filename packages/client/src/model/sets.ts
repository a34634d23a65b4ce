import type { Encoded } from "#protocol";
import {
  type FieldRoles,
  fieldRoles,
  follow,
  IfmatchError,
  PARENT_VERSION,
  type Row,
  type RowId,
  rowId,
  type ServiceDescription,
  type SetDescription,
} from "#protocol";

export interface SetModel {
  readonly name: string;
  readonly description: SetDescription;
  readonly key: readonly string[];
  readonly roles: FieldRoles;
  parent: { readonly set: SetModel; readonly from: readonly string[] } | undefined;
  readonly children: SetModel[];
  syncFilter?: SyncFilter;
}

/** The part of a set that is synced. */
export interface SyncFilter {
  readonly where: Encoded;
  matches(row: Row): boolean;
  /** Rows outside it that the application has loaded. They stay, as they would in a set that is not synced. */
  readonly loaded: Set<RowId>;
}

export type Sets = ReadonlyMap<string, SetModel>;

export function readDescription(service: ServiceDescription): Sets {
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
      parent: undefined,
      children: [],
    });
  }
  for (const set of sets.values()) {
    const link = set.description.parent;
    set.parent = link && { set: sets.get(link.set) as SetModel, from: link.from };
    set.parent?.set.children.push(set);
  }
  return sets;
}

/** The id of the row's parent in a composition, if it has one. */
export function parentId({ parent }: SetModel, row: Row): RowId | undefined {
  return parent && follow(row, parent.from, parent.from) && rowId(parent.from, row);
}

/** The timestamp field of a composition's parent. The server refuses a parent that has none. */
export const versionField = (parent: SetModel): string => parent.roles.timestamp as string;

/** A row's own tokens. Its parent's version is not among them. */
export const tokensOf = ({ roles }: SetModel): string[] =>
  [...roles.always, ...roles.whenChanged].filter((field) => field !== PARENT_VERSION);

export function withDescendants(set: SetModel): SetModel[] {
  return [set, ...set.children.flatMap(withDescendants)];
}
