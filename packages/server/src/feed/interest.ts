import type { Call } from "../call/call.js";
import { readArray } from "../call/input.js";
import { rootOf, type SetModel } from "../define/model.js";
import { Filters } from "./filters.js";

/** What a client wants to be woken for. */
export interface Interest {
  /** By their composition's root. */
  readonly roots: readonly SetModel[];
  readonly filters: Filters;
}

/** Reads a `StreamRequest`. A set that the service no longer has is passed over, so that the others stay live. */
export function readInterest(call: Call, { sets, filters, watched, outside }: Record<string, unknown>): Interest {
  const all = [...call.runtime.model.sets.values()];
  const rootsNamed = (subject: string, given: unknown): SetModel[] => {
    const names = readArray(subject, given ?? []);
    return all.filter(({ name }) => names.includes(name)).map(rootOf);
  };
  const synced = sets === undefined && watched === undefined ? all.map(rootOf) : rootsNamed('"sets"', sets);
  // A live load may show any row of its set, whichever part of that the client syncs.
  const whole = rootsNamed('"watched"', watched);
  return {
    roots: [...new Set([...synced, ...whole])],
    filters: new Filters(call, filters, [...whole, ...rootsNamed('"outside"', outside)]),
  };
}
