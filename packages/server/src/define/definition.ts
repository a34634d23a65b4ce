import type { SQL } from "drizzle-orm";
import type { ZodType } from "zod/v4";
import type { Row } from "#protocol";
import type { EntityModel } from "./entity.js";
import type { Revision } from "./revisions.js";
import type { Awaitable, Defer, Identity, Interceptors, Rules } from "./rules.js";

export interface AssociationDefinition {
  readonly one?: string;
  readonly many?: string;
  readonly by: readonly string[];
  readonly composition?: boolean;
  /** The link table of a many-to-many association. `by` and `to` are then its fields. */
  readonly through?: string;
  readonly to?: readonly string[];
}

export interface Action {
  readonly input: ZodType;
  readonly run: (event: { ctx: unknown; input: unknown; row: Row; tx: unknown; defer: Defer }) => unknown;
}

export interface NamedQuery {
  readonly input: ZodType;
  readonly run: (event: { ctx: unknown; input: unknown }) => Awaitable<SQL | Row | undefined>;
}

export interface InvokeOperation {
  readonly input: ZodType | undefined;
  readonly output: ZodType | undefined;
  readonly run: (event: { ctx: unknown; input: unknown }) => unknown;
}

export interface SetDefinition {
  readonly entity: EntityModel;
  readonly rules: Rules;
  readonly associations: Readonly<Record<string, AssociationDefinition>>;
  readonly actions: Readonly<Record<string, Action>>;
  readonly queries: Readonly<Record<string, NamedQuery>>;
  readonly interceptors: readonly Interceptors[];
}

/** What a chain of service calls has said so far, with its types erased. */
export interface Definition {
  readonly name: string;
  readonly sets: Readonly<Record<string, SetDefinition>>;
  readonly invoke: Readonly<Record<string, InvokeOperation>>;
  readonly interceptors: readonly Interceptors[];
  readonly identity: ((event: { ctx: unknown }) => Awaitable<Identity>) | undefined;
  readonly onTransaction: readonly ((event: { ctx: unknown; tx: unknown; defer: Defer }) => unknown)[];
  readonly sync: boolean;
  /** Those after the first, in order. */
  readonly revisions: readonly Revision[];
}

// Registered, so that the generator recognises a service made by another copy of this module.
export const DEFINITION: unique symbol = Symbol.for("ifmatch.service");

export function definitionOf(service: unknown): Definition | undefined {
  return (service as { [DEFINITION]?: Definition } | null | undefined)?.[DEFINITION];
}
