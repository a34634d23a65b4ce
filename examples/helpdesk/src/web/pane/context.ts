import { createContext, use } from "react";
import type { Agent } from "../../agents.js";
import type { Device } from "../device.js";
import type { Screen } from "../routes.js";
import type { Notice } from "./use-notice.js";

export interface PaneTools extends Device {
  readonly agent: Agent;
  /** Which pane this is: 0 for the left one. */
  readonly at: number;
  /** The address of this pane on another screen. */
  hrefTo(screen: Screen): string;
  /** Sets what the status bar says. */
  notify(notice: Notice | undefined): void;
  /** Gives the keyboard a place, when the control that had it has gone. */
  focusPane(): void;
}

export const PaneContext = createContext<PaneTools | null>(null);

export const usePane = (): PaneTools => use(PaneContext) as PaneTools;
