import { useSyncExternalStore } from "react";
import { type Route, routesOf } from "./routes.js";

/** Something in a pane that has not been saved. */
interface Unsaved {
  readonly pane: number;
}

const unsaved = new Set<Unsaved>();
const listeners = new Set<() => void>();
let routes = routesOf(location.hash);
/** Each entry of the history holds its position, so that a step that the user declines can be taken back. */
let position: number = history.state ?? 0;
history.replaceState(position, "");

function show(next: readonly Route[]): void {
  routes = next;
  for (const listener of listeners) listener();
}

const isSame = (a?: Route, b?: Route): boolean => a?.agent === b?.agent && a?.screen === b?.screen;

// Links, Back, Forward and the address bar all arrive here.
addEventListener("hashchange", () => {
  if (history.state === null) history.replaceState(position + 1, "");
  const next = routesOf(location.hash);
  const wouldLose = [...unsaved].some(({ pane }) => !isSame(routes[pane], next[pane]));
  if (wouldLose && !confirm("Leave without saving?")) return history.go(position - history.state);
  position = history.state;
  show(next);
});

addEventListener("beforeunload", (event) => {
  if (unsaved.size > 0) event.preventDefault();
});

/** Until the function that it gives is called, the user is asked before that pane goes anywhere else. */
export function askBeforeLeaving(pane: number): () => void {
  const entry = { pane };
  unsaved.add(entry);
  return () => void unsaved.delete(entry);
}

/** Replaces the address, and asks nothing. */
export function redirect(href: string): void {
  history.replaceState(position, "", href);
  show(routesOf(href));
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export const useRoutes = (): readonly Route[] => useSyncExternalStore(subscribe, () => routes);
