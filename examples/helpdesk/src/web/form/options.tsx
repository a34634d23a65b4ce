import type { ReactNode } from "react";
import { AGENTS } from "../../agents.js";

export function Options({ labels }: { readonly labels: Readonly<Record<string, string>> }): ReactNode {
  return Object.entries(labels).map(([value, label]) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
}

export function AgentOptions({ teamId }: { readonly teamId: number }): ReactNode {
  const team = AGENTS.filter((agent) => agent.teamId === teamId);
  return <Options labels={Object.fromEntries(team.map(({ id, name }) => [id, name]))} />;
}
