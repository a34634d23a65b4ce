import type { Entity } from "./entity.js";
import type { Flat, StoredRow } from "./entity-types.js";

type Sets = Readonly<Record<string, Entity>>;

type Compositions<Links, K> = K extends keyof Links
  ? { [Name in keyof Links[K] as Links[K][Name] extends { composition: true } ? Name : never]: Links[K][Name] }
  : Record<never, never>;

/** The children of a row of the set `K`, by the names of its compositions. Each has its own children beside its fields. */
export type ChildrenOf<S extends Sets, Links, K> = {
  readonly [Name in keyof Compositions<Links, K>]: Compositions<Links, K>[Name] extends {
    many: infer Child extends keyof S;
  }
    ? Flat<Readonly<StoredRow<S[Child]>> & ChildrenOf<S, Links, Child>>[]
    : never;
};
