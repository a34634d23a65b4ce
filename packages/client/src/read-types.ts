import type { AggregateOptions, LoadOptions, Related } from "#protocol";
import type { Page } from "./sync/load.js";

// The types of a read whose result, or whose other options, follow from the options that it is given.

/** As much of a set's types as a read needs. */
export interface ReadTypes {
  readonly row: object;
  readonly include: string;
}

/** The associations that a filter may follow. A file that was generated without such filters names none. */
export type LinksOf<T> = T extends { links: infer Links } ? Links : unknown;

/** The lazy fields of a set, or of an association's far end. An older generated file names none. */
export type LazyOf<T> = T extends { lazy: infer Field extends string } ? Field : never;

/** The associations to many rows. */
export type Countable<T> = {
  [Name in keyof LinksOf<T>]: LinksOf<T>[Name] extends { many: true } ? Name : never;
}[keyof LinksOf<T>] &
  string;

/** `Path` if each of its steps is an association. Otherwise the paths that could be meant at its first wrong step. */
type Walked<Links, Path extends string> = string extends Path
  ? Path
  : Path extends `${infer Step extends keyof Links & string}.${infer Rest}`
    ? `${Step}.${Walked<LinksOf<Links[Step]>, Rest>}`
    : Path extends keyof Links
      ? Path
      : keyof Links & string;

/** Associations may form circles, so paths cannot all be listed. Each one that is given is walked instead. */
type IncludePath<Links, Path extends string> = unknown extends Links
  ? Path
  : Path extends Walked<Links, Path>
    ? Path
    : NoInfer<Walked<Links, Path>>;

/** The lazy fields of each set along an include's path, such as `"album.cover"`. */
type LazyAlong<Links, Path extends string> = string extends Path
  ? string
  : Path extends `${infer Step extends keyof Links & string}.${infer Rest}`
    ? `${Step}.${LazyOf<Links[Step]> | LazyAlong<LinksOf<Links[Step]>, Rest>}`
    : Path extends keyof Links
      ? `${Path}.${LazyOf<Links[Path]>}`
      : never;

/** The options of a load that includes `Path` and counts `Counted`. */
export type SetLoadOptions<T extends ReadTypes, Path extends string, Counted extends string> = LoadOptions<
  T["row"],
  IncludePath<LinksOf<T>, Path>,
  LinksOf<T>,
  Counted,
  NoInfer<LazyOf<T> | LazyAlong<LinksOf<T>, Path>>
>;

/** What a result gains from the option `counts`. */
export type WithCounts<R, Counted extends string, Count = number> = [Counted] extends [never]
  ? unknown
  : {
      /**
       * How many related rows the server counted for one of these rows. Unsaved edits are not counted.
       *
       * @throws `IfmatchError` (`USAGE`) for a name that is not in `counts`, or a row that is not on a `load`'s page.
       */
      countOf(row: R, association: Counted): Count;
    };

export type LoadedPage<R, Counted extends string> = Page<R> & WithCounts<R, Counted>;

export interface AsksForTotal {
  /** Also count every row that matches, as `total`. */
  readonly count: true;
}

export interface AsksForCounts<Counted extends string> {
  /** To-many associations whose rows are to be counted for each row, and not loaded. */
  readonly counts: readonly Counted[];
}

export interface HasTotal {
  /** How many rows match in all pages. */
  readonly total: number;
}

/**
 * A loop may count at its first page alone, and put the later ones `Into` the same variable. Such a page takes that
 * variable's type, as long as this claims no more than a `total`.
 */
export type OnlyIntoTotal<R, Into> = NoInfer<Page<R> & HasTotal extends Into ? unknown : never>;

type Selection = "where" | "orderBy" | "take" | "after";

/** The options of an aggregate that decide what its groups have. */
export type Measures<T extends ReadTypes> = Omit<AggregateOptions<T["row"]>, Selection>;

/** The options of an aggregate. Only its measures are inferred, so that a misspelt name in any other is still refused. */
export type SetAggregateOptions<T extends ReadTypes, Asked> = AggregateOptions<T["row"], LinksOf<T>> & {
  readonly [Name in keyof Asked]: Name extends keyof Measures<T>
    ? Asked[Name]
    : Name extends Selection
      ? unknown
      : never;
};

/** A row as a plain tRPC call gives it. Its JSON may be typed as `unknown` there, and its dates may have become text. */
export type FromServer<R, Links = unknown> = {
  readonly [F in keyof R]: [NonNullable<R[F]>] extends [string | number | boolean | bigint]
    ? F extends "$parentVersion"
      ? unknown
      : R[F]
    : unknown;
} & { readonly [Name in keyof Links]?: Nested<Links[Name]> | undefined } & {
  /** What the load's `counts` gave for it, by association. */
  readonly $counts?: { readonly [Name in keyof Links]?: number } | undefined;
};

/** The rows that an include has put under an association's name. */
type Nested<Link> = Link extends Related
  ? Link["many"] extends true
    ? readonly FromServer<Link["row"], Link["links"]>[]
    : FromServer<Link["row"], Link["links"]> | null
  : never;
