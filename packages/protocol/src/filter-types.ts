/** Tests on one field; all must hold. `ne` and `notIn` match NULL, and the comparisons never do. */
export type Operators<T> = {
  /** Equals this value, which may be null. */
  readonly eq?: T | undefined;
  /** Differs from this value. A null differs from every value but null. */
  readonly ne?: T | undefined;
  /** Equals one of these values, which may include null. */
  readonly in?: readonly T[] | undefined;
  /** Equals none of these values. A null matches unless the list holds null. */
  readonly notIn?: readonly T[] | undefined;
  /** True matches the nulls, and false the others. It is the only test on JSON and arrays. */
  readonly isNull?: boolean | undefined;
  /** `"insensitive"` makes `eq`, `ne`, `in`, `notIn`, `contains` and `startsWith` ignore case, in any script. */
  readonly mode?: (NonNullable<T> extends string ? "default" | "insensitive" : never) | undefined;
  /** Greater than this value, or later. A null never matches. */
  readonly gt?: NonNullable<T> | undefined;
  /** Greater than this value, or equal to it. A null never matches. */
  readonly gte?: NonNullable<T> | undefined;
  /** Less than this value, or earlier. A null never matches. */
  readonly lt?: NonNullable<T> | undefined;
  /** Less than this value, or equal to it. A null never matches. */
  readonly lte?: NonNullable<T> | undefined;
  /** Has this text anywhere in it. There are no wildcards, and case counts unless `mode` says otherwise. */
  readonly contains?: (NonNullable<T> extends string ? string : never) | undefined;
  /** Begins with this text. There are no wildcards, and case counts unless `mode` says otherwise. */
  readonly startsWith?: (NonNullable<T> extends string ? string : never) | undefined;
};

/** What a filter needs to know of an association: whether it is to many rows, their type, and their own associations. */
export interface Related {
  readonly many: boolean;
  readonly row: object;
  readonly links: object;
}

type OnRelated<Link> = Link extends Related
  ? Link["many"] extends true
    ? {
        /** At least one related row matches this filter. */
        readonly some?: Where<Link["row"], Link["links"]> | undefined;
        /** No related row matches this filter. */
        readonly none?: Where<Link["row"], Link["links"]> | undefined;
        /** All related rows match this filter, which also holds if there are none. */
        readonly every?: Where<Link["row"], Link["links"]> | undefined;
      }
    : {
        /** The related row matches this filter. With null: there is no related row that the user may see. */
        readonly is?: Where<Link["row"], Link["links"]> | null | undefined;
      }
  : never;

/**
 * A filter on rows of type `R`, with the associations `Links`. The server's `load` and the client's `list` read it alike.
 *
 * @example
 * desk.tickets.list({ where: { title: { contains: "printer", mode: "insensitive" }, customer: { is: { plan: "premium" } } } });
 */
export type Where<R, Links = unknown> = { readonly [F in keyof R]?: R[F] | Operators<R[F]> | undefined } & {
  readonly [Name in keyof Links]?: OnRelated<Links[Name]> | undefined;
} & {
  /** Every one of these filters matches. */
  readonly AND?: readonly Where<R, Links>[] | undefined;
  /** At least one of these filters matches. */
  readonly OR?: readonly Where<R, Links>[] | undefined;
  /** Matches exactly the rows that this filter does not, nulls included. */
  readonly NOT?: Where<R, Links> | undefined;
};

type Directions<R, Links> = { readonly [F in keyof R]?: "asc" | "desc" | undefined } & {
  readonly [Name in keyof Links]?: Links[Name] extends Related & { many: false }
    ? Directions<Links[Name]["row"], Links[Name]["links"]> | undefined
    : never;
};

/** Fields to sort by, most significant first. NULL sorts lowest, and the key breaks ties. */
export type OrderBy<R, Links = unknown> = Directions<R, Links> | readonly Directions<R, Links>[];

/** Which rows to give, and in what order. `list` and `load` both take these. */
export interface ListOptions<R, Links = unknown> {
  /**
   * The rows to give. Default: all. A plain value tests for equality, tests side by side must all hold, and one whose
   * value is `undefined` is left out.
   *
   * @example
   * desk.tickets.list({ where: { status: "open", priority: { gte: 2 }, comments: { none: { author: "ana" } } } });
   */
  readonly where?: Where<R, Links> | undefined;
  /**
   * The fields to sort by, most significant first, as one object or an array of them. Nulls sort lowest, and the key
   * breaks ties. Default: by key.
   *
   * @example
   * desk.tickets.list({ orderBy: [{ priority: "desc" }, { openedAt: "asc" }] });
   */
  readonly orderBy?: OrderBy<R, Links> | undefined;
  /** The most rows to give. Default: all for `list`, and the host's `maxPageSize` for `load`, which refuses more. */
  readonly take?: number | undefined;
  /** How many rows to pass over first. Default 0. */
  readonly skip?: number | undefined;
}

/** Options that take any include take any name. Others take none, so that they fit the set that they were written for. */
type AsOpenAs<Include> = string extends Include ? string : never;

/**
 * What to fetch from the server: the options of `list`, and also a cursor, a count and associations. `Include`, `Counted`
 * and `Lazy` are the names that `include`, `counts` and `with` take.
 */
export interface LoadOptions<
  R,
  Include extends string = never,
  Links = unknown,
  Counted extends string = AsOpenAs<Include>,
  Lazy extends string = AsOpenAs<Include>,
> extends ListOptions<R, Links> {
  /** The `next` of the page before, loaded with the same `orderBy`. */
  readonly after?: string | null | undefined;
  /** Also count every row that matches, as `total`. */
  readonly count?: boolean | undefined;
  /** Associations to load too. Nest them with dots: `"comments.author"`. */
  readonly include?: readonly Include[] | undefined;
  /** To-many associations whose rows are to be counted for each row, and not loaded. */
  readonly counts?: readonly Counted[] | undefined;
  /** Lazy fields to load too. Name those of an included association with dots: `"album.cover"`. */
  readonly with?: readonly Lazy[] | undefined;
}
