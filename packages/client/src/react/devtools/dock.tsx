import { type ReactElement, useEffect, useState } from "react";
import { createPortal } from "react-dom";
import { DevtoolsObserver } from "../../devtools/devtools-observer.js";
import type { AnyClient } from "../../editors/types.js";
import { isStandIn } from "../../sync/set-internals.js";
import { useCurrent, useSnapshot } from "../use-observer.js";
import { Frame } from "./frame.js";
import { styles } from "./styles.js";

/** The props of `Devtools`. */
export interface DevtoolsProps {
  /** The client to show, with all of its editors. While a provider's is still opening, nothing is shown. */
  readonly client: AnyClient;
  /** Whether the panel is open at first. Default false: only its button shows. */
  readonly defaultOpen?: boolean | undefined;
  /** The bottom corner that has the button. Default `"right"`. */
  readonly position?: "left" | "right" | undefined;
  /** Default `"system"`, which follows `prefers-color-scheme`. */
  readonly theme?: "system" | "light" | "dark" | undefined;
}

export function Dock(props: DevtoolsProps): ReactElement | null {
  return isStandIn(props.client) ? null : <OpenDock {...props} />;
}

function OpenDock({
  client,
  defaultOpen = false,
  position = "right",
  theme = "system",
}: DevtoolsProps): ReactElement | null {
  const model = useCurrent<DevtoolsObserver>((last) =>
    last && last.client === client ? last : new DevtoolsObserver(client, defaultOpen),
  );
  useEffect(() => model.mount(), [model]);
  const snapshot = useSnapshot(model);
  const root = useShadowRoot();
  if (!root || !snapshot) return null;
  // React's events pass through a portal, and would reach the handlers of a form or a row around `Devtools`.
  const keep = (event: { stopPropagation(): void }): void => event.stopPropagation();
  const kept = { onClick: keep, onKeyDown: keep, onChange: keep, onInput: keep };
  return createPortal(
    <div className="root" lang="en" data-theme={theme} data-position={position} {...kept}>
      <Frame model={model} snapshot={snapshot} />
    </div>,
    root,
  );
}

/** After the body, where no ancestor clips or transforms it, and no rule of the page's reaches it. */
function useShadowRoot(): ShadowRoot | undefined {
  const [root, setRoot] = useState<ShadowRoot>();
  useEffect(() => {
    const host = document.documentElement.appendChild(document.createElement("ifmatch-devtools"));
    const shadow = host.attachShadow({ mode: "open" });
    // A Content Security Policy that forbids a style element allows a constructed sheet.
    if (shadow.adoptedStyleSheets) {
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(styles());
      shadow.adoptedStyleSheets = [sheet];
    } else shadow.appendChild(document.createElement("style")).textContent = styles();
    setRoot(shadow);
    return () => host.remove();
  }, []);
  return root;
}
