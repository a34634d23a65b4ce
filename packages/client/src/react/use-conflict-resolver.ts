import { useState } from "react";
import type { Conflict } from "../edit/conflict.js";
import type { AnyConflict } from "../observers/resolver/fields.js";
import { type ConflictResolverState, ResolverObserver } from "../observers/resolver/resolver-observer.js";
import { useSnapshot } from "./use-observer.js";

/**
 * The state behind a conflict resolver, for an application that draws its own.
 *
 * @example
 * function KeepMyTitle({ conflict }: { conflict: Conflict }) {
 *   const { undecided, choose, resolve } = useConflictResolver(conflict);
 *   if (undecided.includes("title")) return <button onClick={() => choose("title", "mine")}>Keep my title</button>;
 *   return <button onClick={() => resolve("Merge")}>Merge</button>;
 * }
 */
export function useConflictResolver<C extends AnyConflict>(conflict: C): ConflictResolverState<C> {
  const [resolver] = useState(() => new ResolverObserver());
  return useSnapshot(resolver, conflict as unknown as Conflict) as ConflictResolverState<C>;
}
