import { badRequest, ensure, quoted } from "#protocol";
import type { Call } from "../call/call.js";
import { readArray } from "../call/input.js";
import { readLazyField } from "../call/named-fields.js";
import type { Projection } from "../call/projection.js";
import type { SetModel } from "../define/model.js";
import { farEndOf, type Include } from "./include.js";

/** The fields of a load's own rows, and those of the rows that it includes. */
export interface Projections {
  readonly own: Projection;
  readonly included: Projection;
}

/** Reads a load's `with`. A name such as `"album.cover"` follows a path of its `include`. */
export function parseWith(call: Call, root: SetModel, includes: readonly Include[], given: unknown): Projections {
  const { projection, sight } = call;
  if (given === undefined) return { own: projection, included: projection };

  const [own, included] = [new Map<SetModel, string[]>(), new Map<SetModel, string[]>()];
  for (const name of new Set(readArray('"with"', given))) {
    if (typeof name !== "string") throw badRequest('"with" takes names of lazy fields, as in ["photo"].');
    const path = name.split(".");
    const field = path.pop();
    let [set, level] = [root, includes];
    for (const step of path) {
      const include = level.find((each) => each.name === step);
      if (!include) throw badRequest(`"with" names ${quoted(name)}, so "include" must have ${quoted(path.join("."))}.`);
      ({ set, nested: level } = farEndOf(include));
    }
    ensure(path.length > 0 ? included : own, set, () => []).push(readLazyField(sight, set, field));
  }
  return { own: projection.with(own), included: projection.with(included) };
}
