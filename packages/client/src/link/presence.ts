/**
 * How this client's page stands. A `frozen` one runs no code: the browser has stopped it to save power, or keeps it
 * for the Back button. A client in Node or in a worker is `pageless`.
 */
export type Presence = "visible" | "hidden" | "frozen" | "pageless";

export function presenceNow(): Presence {
  if (!globalThis.document) return "pageless";
  return document.visibilityState === "hidden" ? "hidden" : "visible";
}

/** Calls `listener` with each new presence, until `signal` aborts. */
export function watchPresence(listener: (presence: Presence) => void, signal: AbortSignal): void {
  let isFrozen = false;
  let told = presenceNow();
  const on = (target: EventTarget, name: string, freezes?: boolean): void => {
    const onEvent = (): void => {
      isFrozen = freezes ?? isFrozen;
      const presence = isFrozen ? "frozen" : presenceNow();
      if (presence === told) return;
      told = presence;
      listener(presence);
    };
    target.addEventListener(name, onEvent);
    signal.addEventListener("abort", () => target.removeEventListener(name, onEvent));
  };
  if (told === "pageless") return;
  on(document, "visibilitychange");
  // Only Chromium has the first two.
  on(document, "freeze", true);
  on(document, "resume", false);
  on(window, "pagehide", true);
  on(window, "pageshow", false);
}
