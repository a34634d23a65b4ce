import {
  encodeValue,
  isPlainObject,
  matcher,
  own,
  parseFilter,
  quoted,
  type SpelledService,
  type SpelledSet,
  setsReadBy,
} from "#protocol";
import { misuse } from "../model/misuse.js";
import { noteOutside, type SetModel, type SyncFilter, withDescendants } from "../model/sets.js";
import type { State } from "../state/state.js";
import { isLocal } from "./regions.js";

interface SyncedSet {
  readonly filter?: SyncFilter | undefined;
  /** The lazy fields to pull. */
  readonly with?: readonly string[] | undefined;
}

/** The sets to sync, by name. */
export type SyncedSets = ReadonlyMap<string, SyncedSet>;

/** Reads the `syncSets` option: a list of names, or `true` or `{ where, with }` by name. */
export function readSyncSets(service: SpelledService, option: unknown): SyncedSets {
  const given = option ?? Object.keys(service.sets);
  const entries = Array.isArray(given)
    ? given.map((name): [string, unknown] => [name, true])
    : Object.entries(given as object);
  const read = ([name, choice]: [string, unknown]): [string, SyncedSet] => {
    const set = own(service.sets, name);
    if (!set) throw misuse(`syncSets names ${quoted(name)}, which is not a set of ${service.name}.`);
    if (choice === true) return [name, {}];
    if (!isPlainObject(choice) || Object.keys(choice).some((option) => option !== "where" && option !== "with"))
      throw misuse(`syncSets.${name} takes true, or an object with "where" and "with".`);
    const { with: lazy = [] } = choice;
    if (!Array.isArray(lazy) || !lazy.every((field) => own(set.fields, field)?.lazy))
      throw misuse(`syncSets.${name}.with takes an array of the set's lazy fields.`);
    const isWhole = choice.where === undefined && "with" in choice;
    return [name, { filter: isWhole ? undefined : readFilter(service, name, set, choice.where), with: lazy }];
  };
  return new Map(entries.filter(([, choice]) => choice).map(read));
}

function readFilter(service: SpelledService, name: string, set: SpelledSet, given: unknown): SyncFilter {
  const condition = parseFilter(service, set, given);
  if (set.parent || setsReadBy(condition).length > 0)
    throw misuse(
      `syncSets.${name} cannot filter a composition's child, or on an association: a row enters or leaves only when it is written itself.`,
    );
  if (!isLocal(set, condition))
    throw misuse(
      `syncSets.${name} cannot filter on a lazy field: a cached row that lacks it would not show whether it matches.`,
    );
  const where = encodeValue(set.spellFilter?.(given) ?? given ?? {});
  return { where, matches: matcher(set, condition), loaded: new Set(), outside: new Set(), added: new Set() };
}

/** The sets that a pull names, which now have their filters. A composition goes by its root. */
export function chooseRoots({ sets, cache }: State, synced: SyncedSets): SetModel[] {
  const roots = [...sets.values()].filter(
    (set) => !set.parent && withDescendants(set).some(({ name }) => synced.has(name)),
  );
  for (const set of roots) {
    set.isPulled = true;
    set.syncFilter = synced.get(set.name)?.filter;
    for (const each of withDescendants(set)) each.syncedWith = synced.get(each.name)?.with;
    if (set.syncFilter) for (const [id, row] of cache.rows(set)) noteOutside(set, id, row);
  }
  return roots;
}
