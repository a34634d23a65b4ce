import type { LoadOptions, Row } from "#protocol";
import type { Link } from "../link/link.js";
import type { SetModel } from "../model/sets.js";
import type { LoadResult, NamedQuery } from "./load.js";

export const INTERNALS: unique symbol = Symbol("ifmatch");

/** What the library's own bindings may know of a client's set. */
export interface SetInternals {
  readonly model: SetModel;
  /** Undefined for the set that stands in while a provider's client opens. */
  readonly link: Link | undefined;
  /** The set's `load`, or one of its queries, with the whole result. A stand-in has none. */
  readonly load?: (options: LoadOptions<Row, string> | undefined, named?: NamedQuery) => Promise<LoadResult>;
}

/** Undefined for an object of the application's own, such as a test's mock. */
export const internalsOf = (set: object): SetInternals | undefined =>
  (set as { [INTERNALS]?: SetInternals })[INTERNALS];
