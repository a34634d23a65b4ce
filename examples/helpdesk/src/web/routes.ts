import { useMemo, useSyncExternalStore } from "react";
import { AGENTS, type Agent, findAgent } from "../agents.js";

export type Screen = "list" | "new" | "bin" | number;

/** One pane: who is signed in, and what they look at. A number is a ticket's id. */
export interface Route {
  readonly agent: Agent;
  readonly screen: Screen;
}

export const SIDE_BY_SIDE: readonly Route[] = [
  { agent: AGENTS[0], screen: 1 },
  { agent: AGENTS[1], screen: 1 },
];

/** `#a/list` is one pane, and `#a/1,b/new` is two. */
export const hrefOf = (routes: readonly Route[]): string =>
  `#${routes.map(({ agent, screen }) => `${agent.id}/${screen}`).join(",")}`;

function parse(hash: string): readonly Route[] {
  const routes: Route[] = [];
  for (const part of hash.slice(1).split(",", 2)) {
    const [id, place] = part.split("/");
    const agent = findAgent(id);
    const screen =
      place === "new" || place === "bin"
        ? place
        : Number(place) > 0 && Number.isFinite(Number(place))
          ? Number(place)
          : "list";
    if (agent && agent !== routes[0]?.agent) routes.push({ agent, screen });
  }
  return routes.length > 0 ? routes : SIDE_BY_SIDE;
}

function subscribe(listener: () => void): () => void {
  addEventListener("hashchange", listener);
  return () => removeEventListener("hashchange", listener);
}

export function useRoutes(): readonly Route[] {
  const hash = useSyncExternalStore(subscribe, () => location.hash);
  return useMemo(() => parse(hash), [hash]);
}
