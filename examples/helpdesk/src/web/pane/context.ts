import { createContext, use } from "react";
import type { Agent } from "../../agents.js";
import type { Device } from "../device.js";
import type { Screen } from "../routes.js";

export interface PaneTools extends Device {
  readonly agent: Agent;
  /** Which pane this is: 0 for the left one. */
  readonly at: number;
  /** The address of this pane on another screen. */
  hrefTo(screen: Screen): string;
  /** Makes the edits and queues them as one changeset. Gives the error if they could not be queued. */
  save(edit?: () => unknown): Promise<Error | undefined>;
}

export const PaneContext = createContext<PaneTools | null>(null);

export const usePane = (): PaneTools => use(PaneContext) as PaneTools;
