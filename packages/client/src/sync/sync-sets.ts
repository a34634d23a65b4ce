import { encodeValue, isPlainObject, matcher, parseFilter, quoted, type SpelledService, setsReadBy } from "#protocol";
import { misuse } from "../model/misuse.js";
import { noteOutside, type SetModel, type SyncFilter, withDescendants } from "../model/sets.js";
import type { State } from "../state/state.js";

/** By name, the sets to sync, with the filter of each that has one. */
export type SyncedSets = ReadonlyMap<string, SyncFilter | undefined>;

/** Reads the `syncSets` option: a list of names, or `true` or `{ where }` by name. */
export function readSyncSets(service: SpelledService, option: unknown): SyncedSets {
  const given = option ?? Object.keys(service.sets);
  const entries = Array.isArray(given)
    ? given.map((name): [string, unknown] => [name, true])
    : Object.entries(given as object);
  const read = ([name, choice]: [string, unknown]): [string, SyncFilter | undefined] => {
    const set = Object.hasOwn(service.sets, name) && service.sets[name];
    if (!set) throw misuse(`syncSets names ${quoted(name)}, which is not a set of ${service.name}.`);
    if (choice === true) return [name, undefined];
    if (!isPlainObject(choice) || Object.keys(choice).some((option) => option !== "where"))
      throw misuse(`syncSets.${name} takes true or { where }.`);
    const condition = parseFilter(service, set, choice.where);
    if (set.parent || setsReadBy(condition).length > 0)
      throw misuse(
        `syncSets.${name} cannot filter a composition's child, or on an association: a row enters or leaves only when it is written itself.`,
      );
    const where = encodeValue(set.spellFilter?.(choice.where) ?? choice.where ?? {});
    return [name, { where, matches: matcher(set, condition), loaded: new Set(), outside: new Set(), added: new Set() }];
  };
  return new Map(entries.filter(([, choice]) => choice).map(read));
}

/** The sets that a pull names, which now have their filters. A composition goes by its root. */
export function chooseRoots({ sets, cache }: State, synced: SyncedSets): SetModel[] {
  const roots = [...sets.values()].filter(
    (set) => !set.parent && withDescendants(set).some(({ name }) => synced.has(name)),
  );
  for (const set of roots) {
    set.isPulled = true;
    set.syncFilter = synced.get(set.name);
    if (set.syncFilter) for (const [id, row] of cache.rows(set)) noteOutside(set, id, row);
  }
  return roots;
}
