import type { TRPCMutationProcedure, TRPCQueryProcedure } from "@trpc/server";
import type { LoadOptions, ResolvedConflict } from "#protocol";
import type { Entity } from "../define/entity.js";
import type { Flat, InsertOf, KeyOf, OriginalOf, PatchOf, RowOf } from "../define/entity-types.js";
import type { Declared, Sets } from "../define/service-types.js";

type Query<In, Out> = TRPCQueryProcedure<{ input: In; output: Out; meta: unknown; errorShape: unknown }>;
type Mutation<In, Out> = TRPCMutationProcedure<{ input: In; output: Out; meta: unknown; errorShape: unknown }>;

type LinksOf<Links, K> = K extends keyof Links ? Links[K] : Record<never, never>;
type Target<Link> = Link extends { one: infer Set } ? Set : Link extends { many: infer Set } ? Set : never;
type AllLinks<Links> = { [K in keyof Links]: Links[K][keyof Links[K]] }[keyof Links];
type IsChild<Links, K> = [Extract<AllLinks<Links>, { many: K; composition: true }>] extends [never] ? false : true;
type ParentVersion<Links, K> =
  IsChild<Links, K> extends true ? { $parentVersion: number | bigint | string | Date | null } : unknown;

/** Paths are checked two steps deep. */
type Include<Links, K> = {
  [Name in keyof LinksOf<Links, K> & string]:
    | Name
    | `${Name}.${keyof LinksOf<Links, Target<LinksOf<Links, K>[Name]>> & string}${"" | `.${string}`}`;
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

type Options<S extends Sets, Links, K extends keyof S> = LoadOptions<
  RowOf<S[K]>,
  Include<Links, K>,
  Filterable<S, Links, K>
>;

type Filterable<S extends Sets, Links, K> = {
  [Name in keyof LinksOf<Links, K>]: {
    many: LinksOf<Links, K>[Name] extends { many: unknown } ? true : false;
    row: RowOf<S[Target<LinksOf<Links, K>[Name]> & keyof S]>;
    links: Filterable<S, Links, Target<LinksOf<Links, K>[Name]>>;
  };
};
type Page<S extends Sets, Links, K> = { rows: Nested<S, Links, K>[]; next: string | null; total?: number };

/** The generated key of the insert that has this `ref`. `field` picks one part of a composite key. */
type Ref = { $ref: string; field?: string };
type OrRefs<Values> = { [F in keyof Values]: Values[F] | Ref };

type Named<Operations, Kind, K> = Extract<Operations, Declared<Kind, K, string, unknown, unknown>>;
type ActionCall<Action> =
  Action extends Declared<unknown, unknown, infer Name, infer In, unknown>
    ? undefined extends In
      ? { name: Name; input?: In }
      : { name: Name; input: In }
    : never;

type Originals<Original> = Record<never, never> extends Original ? { original?: Original } : { original: Original };

type ChangeOf<E extends Entity, K, Version, Actions> =
  | {
      set: K;
      op: "insert";
      values: OrRefs<InsertOf<E>>;
      ref?: string;
      original?: Version;
      actions?: readonly Actions[];
    }
  | ({ set: K; key: KeyOf<E> } & Originals<OriginalOf<E> & Version> &
      (
        | { op: "update"; values?: OrRefs<PatchOf<E>>; actions?: readonly Actions[]; ensureUnchanged?: boolean }
        | { op: "delete" | "check" }
      ));

type Change<S extends Sets, Links, Operations> = {
  [K in keyof S]: ChangeOf<S[K], K, ParentVersion<Links, K>, ActionCall<Named<Operations, "action", K>>>;
}[keyof S];

type Saved<S extends Sets, Links> = {
  [K in keyof S]: { set: K; key: KeyOf<S[K]>; row: Plain<S, Links, K> | null };
}[keyof S];

/** A service's procedures, as a plain tRPC client sees them. */
export type ServiceRouter<S extends Sets, Links, Operations> = {
  [K in keyof S]: {
    // biome-ignore lint/suspicious/noConfusingVoidType: void is how tRPC makes an input optional
    load: Query<Options<S, Links, K> | void, Page<S, Links, K>>;
    /** `load`, for a filter that is too long for a URL. */
    loadByPost: Mutation<Options<S, Links, K>, Page<S, Links, K>>;
    queries: {
      [Q in Named<Operations, "query", K> as Q["name"]]: Query<
        Options<S, Links, K> & (undefined extends Q["input"] ? { input?: Q["input"] } : { input: Q["input"] }),
        Page<S, Links, K>
      >;
    };
  };
} & {
  submit: Mutation<
    { id?: string; changes: readonly Change<S, Links, Operations>[] },
    {
      id: string;
      saved: Saved<S, Links>[];
      parents: Saved<S, Links>[];
      resolved: ResolvedConflict[];
      /** The other rows that the save wrote or removed, and the sets in which those were too many to list. */
      effects?: Saved<S, Links>[];
      stale?: string[];
    }
  >;
  invoke: { [O in Named<Operations, "invoke", null> as O["name"]]: Mutation<O["input"], O["output"]> };
};
