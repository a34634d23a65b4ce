import type { Entity } from "./entity.js";

export type Flat<T> = { [K in keyof T]: T[K] } & {};

type Marked<E extends Entity, Marks> = E["options"] extends { fields: infer F }
  ? { [K in keyof F]: F[K] extends Marks ? K : never }[keyof F]
  : never;

type ColumnsWhere<E extends Entity, Config> = {
  [K in keyof E["table"]["_"]["columns"]]: E["table"]["_"]["columns"][K]["_"] extends Config ? K : never;
}[keyof E["table"]["_"]["columns"]];

type Excluded<E extends Entity> = Marked<E, { exclude: true }>;
export type RestrictedField<E extends Entity> = Marked<E, { restricted: true }>;
export type LazyField<E extends Entity> = Marked<E, { lazy: true }>;
type OptionalField<E extends Entity> = RestrictedField<E> | LazyField<E>;
type Timestamp<E extends Entity> = Marked<E, { timestamp: true }>;
type KeyFields<E extends Entity> = [Marked<E, { key: true }>] extends [never]
  ? ColumnsWhere<E, { isPrimaryKey: true }>
  : Marked<E, { key: true }>;

/** A Buffer travels as the Uint8Array that it is. */
type Travelling<R> = {
  [K in keyof R]: [Extract<R[K], Uint8Array>] extends [never] ? R[K] : Uint8Array | Exclude<R[K], Uint8Array>;
};

/** The row as server code sees it, excluded fields and all. */
export type StoredRow<E extends Entity> = E["table"]["$inferSelect"];

/** The row as a client sees it. */
export type RowOf<E extends Entity> = Flat<
  Travelling<Omit<StoredRow<E>, Excluded<E> | OptionalField<E>>> &
    Partial<Travelling<Pick<StoredRow<E>, OptionalField<E> & keyof StoredRow<E>>>>
>;

/** Drizzle's types do not carry a composite primary key, nor from 1.0 on any: mark its fields with `key: true` to make this exact. */
export type KeyOf<E extends Entity> = [KeyFields<E>] extends [never]
  ? Partial<RowOf<E>>
  : Flat<Pick<RowOf<E>, KeyFields<E> & keyof RowOf<E>>>;

export type InsertOf<E extends Entity> = Flat<
  Travelling<Omit<E["table"]["$inferInsert"], Excluded<E> | Timestamp<E> | Marked<E, { readOnly: true }>>>
>;

export type PatchOf<E extends Entity> = Partial<
  Omit<InsertOf<E>, KeyFields<E> | Marked<E, { readOnly: "afterInsert" }>>
>;

type Always = { concurrencyCheck: true } | { roundtripOriginal: true };
type Sometimes = { concurrencyCheck: "whenChanged" };
type AlwaysSent<E extends Entity> = Timestamp<E> | Marked<E, Always>;
type MaybeSent<E extends Entity> = E["options"] extends Always | Sometimes ? keyof RowOf<E> : Marked<E, Sometimes>;

/** The originals that travel with an update or a delete. */
export type OriginalOf<E extends Entity> = Flat<
  Pick<RowOf<E>, AlwaysSent<E> & keyof RowOf<E>> & Partial<Pick<RowOf<E>, MaybeSent<E> & keyof RowOf<E>>>
>;
