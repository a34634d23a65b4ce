import type { ReactElement } from "react";
import { AGENTS, type Agent, findAgent } from "../../agents.js";
import { hrefOf, type Route } from "../routes.js";

export function AgentPicker({ routes, at }: { readonly routes: readonly Route[]; readonly at: number }): ReactElement {
  const { agent, screen } = routes[at] as Route;
  const signIn = (next: Agent): void => {
    location.hash = hrefOf(routes.with(at, { agent: next, screen: next.teamId === agent.teamId ? screen : "list" }));
  };
  return (
    <div className="agent-picker">
      <span className="avatar" aria-hidden="true">
        {agent.id.charAt(0)}
      </span>
      <select
        aria-label="Signed in as"
        value={agent.id}
        onChange={({ target }) => signIn(findAgent(target.value) ?? agent)}
      >
        {AGENTS.map((each) => (
          <option
            key={each.id}
            value={each.id}
            disabled={each !== agent && routes.some((route) => route.agent === each)}
          >
            {each.name}
          </option>
        ))}
      </select>
    </div>
  );
}
