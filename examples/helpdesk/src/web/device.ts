import type { Editor } from "ifmatch/client";
import { indexedDbStorage } from "ifmatch/client/indexeddb";
import { AGENT_HEADER, type Agent } from "../agents.js";
import { createHelpdeskClient, type HelpdeskClient } from "../helpdesk.gen.js";
import { Drafts } from "./drafts.js";
import { NetworkSwitch } from "./network-switch.js";

export type DeskEditor = Editor<HelpdeskClient>;

/** Each agent has a client, a storage and a network of their own, as if on another computer. */
export interface Device {
  readonly desk: HelpdeskClient;
  readonly network: NetworkSwitch;
  readonly drafts: Drafts;
}

const devices = new Map<string, Promise<Device | Error>>();

async function open(agent: Agent): Promise<Device> {
  const name = `helpdesk-${agent.id}`;
  const network = new NetworkSwitch(name);
  const desk = await createHelpdeskClient({
    url: new URL("/trpc", location.href),
    headers: { [AGENT_HEADER]: agent.id },
    fetch: network.fetch,
    storage: indexedDbStorage(name),
    // The recycle bin is loaded when it is opened.
    syncSets: ["tickets", "comments", "customers"],
  });
  return { desk, network, drafts: new Drafts(name, desk) };
}

/** The same promise each time, as React's `use` needs. It gives the error if the browser refuses its storage. */
export function deviceOf(agent: Agent): Promise<Device | Error> {
  const device = devices.get(agent.id) ?? open(agent).catch((error: Error) => error);
  devices.set(agent.id, device);
  return device;
}
