/** Tests on one field; all must hold. `ne` and `notIn` match NULL, and the comparisons never do. */
export type Operators<T> = {
  readonly eq?: T | undefined;
  readonly ne?: T | undefined;
  readonly in?: readonly T[] | undefined;
  readonly notIn?: readonly T[] | undefined;
  readonly isNull?: boolean | undefined;
  /** `"insensitive"` makes the tests on this text ignore case, in any script. */
  readonly mode?: (NonNullable<T> extends string ? "default" | "insensitive" : never) | undefined;
} & { readonly [Op in "gt" | "gte" | "lt" | "lte"]?: NonNullable<T> | undefined } & {
  readonly [Op in "contains" | "startsWith"]?: (NonNullable<T> extends string ? string : never) | undefined;
};

/** What a filter needs to know of an association: whether it is to many rows, their type, and their own associations. */
export interface Related {
  readonly many: boolean;
  readonly row: object;
  readonly links: object;
}

type OnRelated<Link> = Link extends Related
  ? Link["many"] extends true
    ? { readonly [Op in "some" | "none" | "every"]?: Where<Link["row"], Link["links"]> | undefined }
    : { readonly is?: Where<Link["row"], Link["links"]> | null | undefined }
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
  readonly AND?: readonly Where<R, Links>[] | undefined;
  readonly OR?: readonly Where<R, Links>[] | undefined;
  readonly NOT?: Where<R, Links> | undefined;
};

type Directions<R> = { readonly [F in keyof R]?: "asc" | "desc" | undefined };

/** Fields to sort by, most significant first. NULL sorts lowest, and the key breaks ties. */
export type OrderBy<R> = Directions<R> | readonly Directions<R>[];

export interface ListOptions<R, Links = unknown> {
  /** The rows to give. Tests side by side must all hold. */
  readonly where?: Where<R, Links> | undefined;
  /** As `{ openedAt: "desc" }`, or an array of those. Default: by key. */
  readonly orderBy?: OrderBy<R> | undefined;
  /** The most rows to give. */
  readonly take?: number | undefined;
  /** How many rows to pass over first. */
  readonly skip?: number | undefined;
}

export interface LoadOptions<R, Include extends string = never, Links = unknown> extends ListOptions<R, Links> {
  /** The `next` of the page before, loaded with the same `orderBy`. */
  readonly after?: string | null | undefined;
  /** Also count every row that matches, as `total`. */
  readonly count?: boolean | undefined;
  /** Associations to load too. Nest them with dots: `"comments.author"`. */
  readonly include?: readonly Include[] | undefined;
}
