export interface Agent {
  readonly id: string;
  readonly name: string;
  readonly teamId: number;
  /** Leads may delete and restore tickets, and edit customers. */
  readonly isLead: boolean;
}

/** Sample accounts. They stand in for the users of a real sign-in. */
export const AGENTS = [
  { id: "a", name: "Agent A", teamId: 1, isLead: false },
  { id: "b", name: "Agent B", teamId: 1, isLead: false },
  { id: "lead", name: "Team lead", teamId: 1, isLead: true },
  { id: "billing", name: "Billing agent", teamId: 2, isLead: false },
] as const satisfies readonly Agent[];

/** A request names its agent in this header, and is believed. A real application checks a cookie or a token. */
export const AGENT_HEADER = "x-agent";

export function findAgent(id: unknown): Agent | undefined {
  return AGENTS.find((agent) => agent.id === id);
}
