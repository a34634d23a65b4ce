import { AGENTS, type Agent, findAgent } from "../agents.js";

/** The address of a ticket that was made on this device, from before it had a number. */
export type DraftName = `draft-${number}`;

/** A number is a ticket's id. */
export type Screen = "list" | "new" | "bin" | DraftName | number;

/** One pane: who is signed in, and what they look at. */
export interface Route {
  readonly agent: Agent;
  readonly screen: Screen;
}

const SIDE_BY_SIDE: readonly Route[] = [
  { agent: AGENTS[0], screen: 1 },
  { agent: AGENTS[1], screen: 1 },
];

/** `#a/list` is one pane, and `#a/1,b/new` is two. */
export const hrefOf = (routes: readonly Route[]): string =>
  `#${routes.map(({ agent, screen }) => `${agent.id}/${screen}`).join(",")}`;

function screenOf(place: string): Screen {
  if (place === "new" || place === "bin") return place;
  if (/^draft-\d+$/.test(place)) return place as DraftName;
  return /^[1-9]\d{0,9}$/.test(place) ? Number(place) : "list";
}

export function routesOf(hash: string): readonly Route[] {
  const routes: Route[] = [];
  for (const part of hash.slice(1).split(",", 2)) {
    const [id, place = ""] = part.split("/");
    const agent = findAgent(id);
    if (agent && agent !== routes[0]?.agent) routes.push({ agent, screen: screenOf(place) });
  }
  return routes.length > 0 ? routes : SIDE_BY_SIDE;
}
