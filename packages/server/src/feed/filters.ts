import { badRequest, type Condition, decodeValue, parseFilter, setsReadBy } from "#protocol";
import { type Call, digestOf } from "../call/call.js";
import { readObject } from "../call/input.js";
import { type SetModel, setNamed } from "../define/model.js";

/** The parts of its sets that a client syncs. */
export class Filters {
  /** By set, what a cursor keeps of each filter. */
  readonly digests: Record<string, string> = {};
  readonly #conditions = new Map<SetModel, Condition>();

  /** The names of the sets of which the client also has rows that do not match. */
  readonly outside: Set<unknown> = new Set();

  /** The sets in `whole` stay unfiltered. */
  constructor({ runtime: { model, limits }, sight }: Call, given: unknown, whole: readonly SetModel[] = []) {
    for (const [name, where] of Object.entries(readObject('"filters"', given ?? {}))) {
      const set = setNamed(model, name);
      if (set.parent)
        throw badRequest(
          `${name} is synced with its parent, and so cannot have a filter. Filter ${set.parent.set.name}.`,
        );
      const condition = parseFilter(sight.description, sight.describe(set), decodeValue(where), limits);
      if (setsReadBy(condition).length > 0)
        throw badRequest(
          `The filter for syncing ${name} cannot use an association: a row enters or leaves only when it is written itself.`,
        );
      if (whole.includes(set)) continue;
      this.#conditions.set(set, condition);
      this.digests[name] = digestOf(JSON.stringify(where));
    }
  }

  of(set: SetModel): Condition[] {
    const condition = this.#conditions.get(set);
    return condition ? [condition] : [];
  }
}
