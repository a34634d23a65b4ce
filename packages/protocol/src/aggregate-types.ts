import type { Where } from "./filter-types.js";

type Field<R> = keyof R & string;

/** The fields that can be added up. A decimal is a string to the types, so only the server can tell it from text. */
export type Amount<R> = { [F in Field<R>]: NonNullable<R[F]> extends number | bigint | string ? F : never }[Field<R>];

type Direction = "asc" | "desc" | undefined;
type Directions<Name extends string> = { readonly [F in Name]?: Direction } | undefined;

/** It has the shape of a group, with a direction in place of each value. */
type GroupOrder<R> = {
  /** By fields of `groupBy`. */
  readonly group?: Directions<Field<R>>;
  /** By the number of rows. */
  readonly count?: Direction;
  /** By the sums of these fields. */
  readonly sum?: Directions<Amount<R>>;
  /** By the means of these fields. */
  readonly avg?: Directions<Amount<R>>;
  /** By the lowest values of these fields. */
  readonly min?: Directions<Field<R>>;
  /** By the highest values of these fields. */
  readonly max?: Directions<Field<R>>;
};

/** What to work out over the rows that a load would show. */
export interface AggregateOptions<R, Links = unknown> {
  /** The rows that count. Default: all. */
  readonly where?: Where<R, Links> | undefined;
  /** Gives a group for each combination of these fields' values. Default: one group of all rows. */
  readonly groupBy?: readonly Field<R>[] | undefined;
  /** Counts each group's rows. */
  readonly count?: boolean | undefined;
  /** The fields to add up. */
  readonly sum?: readonly Amount<R>[] | undefined;
  /** The fields to take the mean of. */
  readonly avg?: readonly Amount<R>[] | undefined;
  /** The fields to take the lowest value of. */
  readonly min?: readonly Field<R>[] | undefined;
  /** The fields to take the highest value of. */
  readonly max?: readonly Field<R>[] | undefined;
  /**
   * What to sort the groups by, most significant first, as one object or an array of them. Nulls sort lowest, and the
   * fields of `groupBy` break ties. Default: by those fields.
   *
   * @example
   * await desk.tickets.aggregate({ groupBy: ["customerId"], count: true, orderBy: { count: "desc" }, take: 10 });
   */
  readonly orderBy?: GroupOrder<R> | readonly GroupOrder<R>[] | undefined;
  /** The most groups to give. Default: all, and more than the host's `maxGroups` are refused. */
  readonly take?: number | undefined;
  /** The `next` of the page before, with the same `groupBy` and `orderBy`. */
  readonly after?: string | null | undefined;
}

type Named<Options, Name extends string> = Options extends { readonly [N in Name]: readonly (infer F)[] } ? F : never;

/** The member `Name`, if the options name fields for it. Null stands for a group with no value in a field. */
type Measure<R, Options, Name extends string> = [Named<Options, Name>] extends [never]
  ? unknown
  : {
      readonly [N in Name]: {
        readonly [F in Named<Options, Name> & keyof R]: (Name extends "avg" ? Mean<R[F]> : NonNullable<R[F]>) | null;
      };
    };

/** The mean of decimals or of bigints is a decimal. */
export type Mean<T> = NonNullable<T> extends number ? number : string;

/** One group of an aggregate, with what its options asked for. */
export type Group<R, Options> = {
  /** The values of the `groupBy` fields. */
  readonly group: { readonly [F in Named<Options, "groupBy"> & keyof R]: Exclude<R[F], undefined> };
} & (Options extends { readonly count: true }
  ? {
      /** How many rows the group has. */
      readonly count: number;
    }
  : unknown) &
  Measure<R, Options, "sum"> &
  Measure<R, Options, "avg"> &
  Measure<R, Options, "min"> &
  Measure<R, Options, "max">;
