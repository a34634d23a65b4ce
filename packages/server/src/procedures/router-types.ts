import type { TRPCMutationProcedure, TRPCQueryProcedure } from "@trpc/server";
import type { AggregateOptions, Amount, LoadOptions, Mean, ResolvedConflict } from "#protocol";
import type { Entity } from "../define/entity.js";
import type { Flat, InsertOf, KeyOf, LazyField, OriginalOf, PatchOf, RowOf } from "../define/entity-types.js";
import type { Declared, Sets } from "../define/service-types.js";
import type { IncludePath, LazyPath, LinksOf, Target } from "./path-types.js";

type Query<In, Out> = TRPCQueryProcedure<{ input: In; output: Out; meta: unknown; errorShape: unknown }>;
type Mutation<In, Out> = TRPCMutationProcedure<{ input: In; output: Out; meta: unknown; errorShape: unknown }>;

type AllLinks<Links> = { [K in keyof Links]: Links[K][keyof Links[K]] }[keyof Links];
type IsChild<Links, K> = [Extract<AllLinks<Links>, { many: K; composition: true }>] extends [never] ? false : true;
type ParentVersion<Links, K> =
  IsChild<Links, K> extends true
    ? {
        /** The timestamp that this child's parent had when it was loaded. A write fails if that has moved. */
        $parentVersion: number | bigint | string | Date | null;
      }
    : unknown;

/** The associations to many rows. */
type Countable<Links, K> = {
  [Name in keyof LinksOf<Links, K> & string]: LinksOf<Links, K>[Name] extends { many: unknown } ? Name : never;
}[keyof LinksOf<Links, K> & string];

type Plain<S extends Sets, Links, K extends keyof S> = Flat<RowOf<S[K]> & ParentVersion<Links, K>>;

/** A procedure's output cannot depend on its input, so every association is optional. */
type Nested<S extends Sets, Links, K> = K extends keyof S
  ? Plain<S, Links, K> & {
      [Name in keyof LinksOf<Links, K>]?: LinksOf<Links, K>[Name] extends { many: infer Set }
        ? Nested<S, Links, Set>[]
        : Nested<S, Links, Target<LinksOf<Links, K>[Name]>> | null;
    }
  : never;

type Options<S extends Sets, Links, K extends keyof S> = Omit<
  LoadOptions<RowOf<S[K]>, IncludePath<Links, K>, Filterable<S, Links, K>>,
  "counts" | "with"
> & {
  /** Associations to many, whose rows are counted for each row of the page. Each row then has `$counts`. */
  readonly counts?: readonly Countable<Links, K>[] | undefined;
  /** Lazy fields to fetch too. For those of an included set, put its path first: `"album.cover"`. */
  readonly with?: readonly LazyPath<Links, K, { [Set in keyof S]: LazyField<S[Set]> }>[] | undefined;
};

type Filterable<S extends Sets, Links, K> = {
  [Name in keyof LinksOf<Links, K>]: {
    many: LinksOf<Links, K>[Name] extends { many: unknown } ? true : false;
    row: RowOf<S[Target<LinksOf<Links, K>[Name]> & keyof S]>;
    links: Filterable<S, Links, Target<LinksOf<Links, K>[Name]>>;
  };
};

type Counts<Links, K> = [Countable<Links, K>] extends [never]
  ? unknown
  : {
      /** How many related rows the caller may see, for each association in `counts`. */
      $counts?: { [Name in Countable<Links, K>]?: number };
    };

type Page<S extends Sets, Links, K> = {
  /** The matches, with the associations of `include` nested in them. */
  rows: (Nested<S, Links, K> & Counts<Links, K>)[];
  /** Pass it as `after` for the next page. Null on the last. */
  next: string | null;
  /** How many rows match in all pages, with `count: true`. */
  total?: number;
};

/** The fields that an aggregate may name. */
type Measurable<E extends Entity> = Omit<RowOf<E>, LazyField<E>>;

type Aggregate<S extends Sets, Links, K extends keyof S> = Omit<AggregateOptions<Measurable<S[K]>>, "where"> &
  Pick<AggregateOptions<RowOf<S[K]>, Filterable<S, Links, K>>, "where">;

/** Each member has only the fields that the options name. Null stands for a group with no value in that field. */
type AnyGroup<R> = {
  /** The values of the `groupBy` fields. */
  group: Partial<R>;
  /** How many rows the group has, with `count: true`. */
  count?: number;
  /** The sums of the `sum` fields, each of its field's type. */
  sum?: { [F in Amount<R>]?: NonNullable<R[F]> | null };
  /** The means of the `avg` fields. That of decimals or bigints is a decimal. */
  avg?: { [F in Amount<R>]?: Mean<R[F]> | null };
  /** The lowest values of the `min` fields. */
  min?: { [F in keyof R]?: R[F] | null };
  /** The highest values of the `max` fields. */
  max?: { [F in keyof R]?: R[F] | null };
};

type Groups<E extends Entity> = {
  /** In the order of `orderBy`. */
  groups: AnyGroup<Measurable<E>>[];
  /** Pass it as `after` for the next groups. Null on the last page. */
  next: string | null;
};

/** The generated key of the insert that has this `ref`. `field` picks one part of a composite key. */
type Ref = {
  /** The `ref` of an insert in the same changeset, whose key is to be this field's value. */
  $ref: string;
  /** Which field of that key, if it has several. */
  field?: string;
};
type OrRefs<Values> = { [F in keyof Values]: Values[F] | Ref };

type Named<Operations, Kind, K> = Extract<Operations, Declared<Kind, K, string, unknown, unknown>>;
type ActionCall<Action> =
  Action extends Declared<unknown, unknown, infer Name, infer In, unknown>
    ? undefined extends In
      ? {
          /** The action to run on this row. */
          name: Name;
          /** What the action's schema takes. */
          input?: In;
        }
      : {
          /** The action to run on this row. */
          name: Name;
          /** What the action's schema takes. */
          input: In;
        }
    : never;

type Originals<Original> =
  Record<never, never> extends Original
    ? {
        /** The values that the user saw, of the tokens and the `roundtripOriginal` fields. A stale token is a conflict. */
        original?: Original;
      }
    : {
        /** The values that the user saw, of the tokens and the `roundtripOriginal` fields. A stale token is a conflict. */
        original: Original;
      };

type ChangeOf<E extends Entity, K, Version, Actions> =
  | {
      /** The name of the row's set. */
      set: K;
      /** Adds a row. A key that is taken is a conflict. */
      op: "insert";
      /** The fields to write. `{ $ref }` stands for the key of a row that this changeset adds. */
      values: OrRefs<InsertOf<E>>;
      /** A name of your choice, by which other changes can point to this row's generated key. */
      ref?: string;
      /** For a composition's child, its parent's timestamp as `$parentVersion`. */
      original?: Version;
      /** Actions to run on the row, in order, after the values are written. */
      actions?: readonly Actions[];
    }
  | ({
      /** The name of the row's set. */
      set: K;
      /** The values of the key fields, which find the row. */
      key: KeyOf<E>;
    } & Originals<OriginalOf<E> & Version> &
      (
        | {
            /** Writes `values`, and then runs `actions`. */
            op: "update";
            /** The fields to write. `{ $ref }` stands for the key of a row that this changeset adds. */
            values?: OrRefs<PatchOf<E>>;
            /** Actions to run on the row, in order, after the values are written. */
            actions?: readonly Actions[];
            /** Also makes this row a read dependency, as a `"check"` does. */
            ensureUnchanged?: boolean;
          }
        | {
            /** `"delete"` removes the row. `"check"` writes nothing, and fails the changeset if the row has changed. */
            op: "delete" | "check";
          }
      ));

type Change<S extends Sets, Links, Operations> = {
  [K in keyof S]: ChangeOf<S[K], K, ParentVersion<Links, K>, ActionCall<Named<Operations, "action", K>>>;
}[keyof S];

type Saved<S extends Sets, Links> = {
  [K in keyof S]: {
    /** The name of the row's set. */
    set: K;
    /** Finds the row. For an insert, it has any value that the database generated. */
    key: KeyOf<S[K]>;
    /** The row as stored. Null if there is none that the user may see, as after a delete. */
    row: Plain<S, Links, K> | null;
  };
}[keyof S];

/** A changeset, as the plain `submit` takes it. */
export type SubmitInput<S extends Sets, Links, Operations> = {
  /** A unique id of your choice. With one, sending the same changeset again gives the first answer. */
  id?: string;
  /** When the changeset got its `id`. Every retry must repeat it. With it, `receiptDays` can delete the receipt. */
  sealedAt?: Date | number;
  /** The rows to write. The server orders the writes by their foreign keys. */
  changes: readonly Change<S, Links, Operations>[];
};

/** What the plain `submit` answers. */
export type SubmitOutput<S extends Sets, Links> = {
  /** The id that was sent, or else one that the server made. */
  id: string;
  /** The rows as stored, one for each change, in order. */
  saved: Saved<S, Links>[];
  /** The composition parents whose timestamps moved because a child was written. */
  parents: Saved<S, Links>[];
  /** The conflicts that the service's `onConflict` resolved, and how. */
  resolved: ResolvedConflict[];
  /** The other rows that the save wrote or removed, through handlers, actions, triggers and cascades. */
  effects?: Saved<S, Links>[];
  /** The sets in which such rows were too many to list. Load them again. */
  stale?: string[];
};

/** A service's procedures, as a plain tRPC client sees them. */
export type ServiceRouter<S extends Sets, Links, Operations> = {
  [K in keyof S]: {
    /** Gives a page of the rows that the caller may see. */
    // biome-ignore lint/suspicious/noConfusingVoidType: void is how tRPC makes an input optional
    load: Query<Options<S, Links, K> | void, Page<S, Links, K>>;
    /** `load`, for a filter that is too long for a URL. */
    loadByPost: Mutation<Options<S, Links, K>, Page<S, Links, K>>;
    /** Groups the rows that the caller may see, and counts, adds up or compares those of each group. */
    aggregate: Query<Aggregate<S, Links, K>, Groups<S[K]>>;
    /** `aggregate`, for a filter that is too long for a URL. */
    aggregateByPost: Mutation<Aggregate<S, Links, K>, Groups<S[K]>>;
    /** The set's named queries. Each takes the options of `load`, with its `input` among them. */
    queries: {
      [Q in Named<Operations, "query", K> as Q["name"]]: Query<
        Options<S, Links, K> &
          (undefined extends Q["input"]
            ? {
                /** What the query's schema takes. */
                input?: Q["input"];
              }
            : {
                /** What the query's schema takes. */
                input: Q["input"];
              }),
        Page<S, Links, K>
      >;
    };
  };
} & {
  /** Applies a changeset whole or not at all. A failure has its `conflicts` or `issues` in `error.data`. */
  submit: Mutation<SubmitInput<S, Links, Operations>, SubmitOutput<S, Links>>;
  /** The service's invoke operations, by name. Each is a mutation. */
  invoke: { [O in Named<Operations, "invoke", null> as O["name"]]: Mutation<O["input"], O["output"]> };
};
