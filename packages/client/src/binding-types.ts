import type { FromServer, LinksOf } from "./read-types.js";
import type { ReadableSet, SetTypes } from "./types.js";

// The types in the signatures of the hooks. They name no framework.

/** A row, its key, or the value of a key that has one field. Null and undefined stand for no row. */
export type KeyIn<T extends SetTypes> = NoInfer<T["key"] | T["id"]> | null | undefined;

export type EntryIn<T extends SetTypes> = ReturnType<ReadableSet<T>["entry"]>;

export type UpdatableSet<T extends SetTypes> = ReadableSet<T> & {
  /** A form needs a set whose rules allow `"update"`. */
  update(row: NoInfer<T["row"]>, patch: NoInfer<T["patch"]>): NoInfer<T["row"]>;
};

/** A row as `related` takes it. Null and undefined stand for no row. */
export type RowIn<T extends SetTypes> = NoInfer<T["row"]> | null | undefined;

export interface ReadSettings {
  /** Follows the server, without syncing the set. It needs `.sync()` on the service. Default false. */
  readonly live?: boolean | undefined;
  /** Goes on showing the last answer while new options load, and says so in `isPreviousData`. Default false. */
  readonly keepPreviousData?: boolean | undefined;
}

export interface LoadSettings<T extends SetTypes> extends ReadSettings {
  /** What a server component or a plain tRPC call got for these options. It is in the server's HTML, and spares the request. */
  readonly initialData?: InitialData<FromServer<T["row"], LinksOf<T>>> | undefined;
}

type InitialData<R> =
  | readonly R[]
  | {
      /** The page's rows, whole, with any included associations nested in them. */
      readonly rows: readonly R[];
      /** The page's cursor, from which `loadMore` goes on. Default null, as on the last page. */
      readonly next?: string | null;
      /** The count of all matches, if the load asked for one. */
      readonly total?: number | undefined;
    };
