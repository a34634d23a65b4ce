import { INTERNALS } from "../../dist/client/sync/set-internals.js";

/** What lies behind a client's set. Tests of lists use it to see all rows without a list, and to count reads. */
export function behind(set) {
  const { model, link } = set[INTERNALS];
  return { model, state: link.state };
}

/** Every local row, by `get`. */
export function everyRow(set) {
  const { model, state } = behind(set);
  const edited = [...state.client.stacks(model.name)].map(([, { view }]) => view).filter(Boolean);
  const rows = [...state.cache.rows(model).values(), ...edited].map((row) => set.get(row));
  return [...new Set(rows)].filter(Boolean);
}

/** Counts from now on how often a row of this set is looked up, and how many rows are handed over to be read through. */
export function countReads(set) {
  const { model, state } = behind(set);
  const { cache } = state;
  const [get, rows] = [cache.get.bind(cache), cache.rows.bind(cache)];
  let count = 0;
  cache.get = (asked, id) => {
    if (asked === model) count++;
    return get(asked, id);
  };
  cache.rows = (asked) => {
    if (asked === model) count += rows(asked).size;
    return rows(asked);
  };
  return (work = () => {}) => {
    const before = count;
    work();
    return { during: count - before, total: count };
  };
}
