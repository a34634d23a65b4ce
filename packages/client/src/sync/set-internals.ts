import type { LoadOptions, Row } from "#protocol";
import type { Link } from "../link/link.js";
import type { SetModel } from "../model/sets.js";
import type { LiveNews } from "./live-news.js";
import type { LoadResult, NamedQuery } from "./load.js";

export const INTERNALS: unique symbol = Symbol("ifmatch");

/** What the library's own observers may know of an open client's set, beside its public members. */
export interface SetInternals {
  readonly model: SetModel;
  readonly link: Link;
  /** The set's `load`, or one of its queries, with the whole result. */
  readonly load: (options: LoadOptions<Row, string> | undefined, named?: NamedQuery) => Promise<LoadResult>;
  /** One object for all of a client's sets. The first live load fills it in, so that other clients lack that code. */
  readonly shared: { news?: LiveNews };
}

/** Those of a set that stands in while a provider's client opens. */
export interface StandInInternals {
  readonly model: SetModel;
  readonly link: undefined;
}

/** Undefined for an object of the application's own, such as a test's mock. */
export const internalsOf = (set: object): SetInternals | StandInInternals | undefined =>
  (set as { [INTERNALS]?: SetInternals | StandInInternals })[INTERNALS];

export function isStandIn(set: object): boolean {
  const internals = internalsOf(set);
  return !!internals && !internals.link;
}
