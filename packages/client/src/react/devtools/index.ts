import type { ReactElement } from "react";
import { type DevtoolsProps, Dock } from "./dock.js";

export type { DevtoolsProps } from "./dock.js";

declare const process: { readonly env: { readonly NODE_ENV?: string } };

/**
 * A panel that shows a client's queue, editors, conflicts, cache and requests, with switches to go offline and to lose
 * a reply. It renders nothing on a server. Where `NODE_ENV` is `"production"` it renders nothing at all, and a bundler
 * leaves its code out.
 *
 * @throws `IfmatchError` (`USAGE`) if `client` is not a client.
 *
 * @example
 * const panel = <Devtools client={desk} />;
 */
export const Devtools: (props: DevtoolsProps) => ReactElement | null =
  process.env.NODE_ENV === "production" ? () => null : Dock;
