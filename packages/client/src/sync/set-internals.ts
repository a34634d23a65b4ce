import type { LoadOptions, Row } from "#protocol";
import type { Link } from "../link/link.js";
import type { SetModel } from "../model/sets.js";
import type { LiveNews } from "./live-news.js";
import type { LoadResult, NamedQuery } from "./load.js";

export const INTERNALS: unique symbol = Symbol("ifmatch");

/** How often an editor has taken edits back. Its forms follow, also those that were hidden at the time. */
export interface Reversals {
  cancels: number;
  /** Undo, redo, and `rejectChanges` on a set. */
  others: number;
}

/** What the library's own observers may know of an open client's set, beside its public members. */
export interface SetInternals {
  readonly model: SetModel;
  readonly link: Link;
  /** Only an editor's sets have them. */
  readonly reversals: Reversals | undefined;
  /** The set's `load`, or one of its queries, with the whole result. */
  readonly load: (options: LoadOptions<Row, string> | undefined, named?: NamedQuery) => Promise<LoadResult>;
  /** `related`, for this set or another of the same client or editor. */
  readonly related: (set: SetModel, row: Row, association: string) => unknown;
  /** One object for all of a client's sets. The first live load fills it in, so that other clients lack that code. */
  readonly shared: { news?: LiveNews };
}

/** Those of a set that stands in while a provider's client opens. */
export interface StandInInternals {
  readonly model: SetModel;
  readonly link: undefined;
  readonly reversals?: undefined;
  /** The set that it stands in for. */
  readonly opened: () => Promise<object>;
}

/** Undefined for an object of the application's own, such as a test's mock. */
export const internalsOf = (set: object): SetInternals | StandInInternals | undefined =>
  (set as { [INTERNALS]?: SetInternals | StandInInternals })[INTERNALS];

/** Takes a client or a set. */
export function isStandIn(source: object | undefined): boolean {
  const internals = source && internalsOf(source);
  return !!internals && !internals.link;
}
