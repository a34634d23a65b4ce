import { createRequire } from "node:module";
import { JSDOM } from "jsdom";
import { afterAll, afterEach, beforeAll, beforeEach, expect, vi } from "vitest";

// Vitest's jsdom environment also replaces AbortSignal, Uint8Array and more, which breaks real HTTP and the server.
const { window } = new JSDOM("<!doctype html><html><body></body></html>", { pretendToBeVisual: true });

function install() {
  vi.stubGlobal("window", window);
  vi.stubGlobal("document", window.document);
  vi.stubGlobal("IS_REACT_ACT_ENVIRONMENT", false);
  if (!globalThis.navigator) vi.stubGlobal("navigator", window.navigator);
}

// These look for a DOM as they load, and files share their modules. So tests must take them from here.
install();
export const { act, cleanup, render, renderHook, screen, waitFor, within } = await import(
  "@testing-library/react/pure"
);
// `findBy…` would give up after a second, which is a race with a busy machine.
(await import("@testing-library/react/pure")).configure({ asyncUtilTimeout: 20_000 });
export const { hydrateRoot } = await import("react-dom/client");
export const { userEvent } = await import("@testing-library/user-event");
const scheduler = createRequire(createRequire(import.meta.url).resolve("react-dom"))("scheduler");
vi.unstubAllGlobals();

/** Gives this file's tests a DOM. A test fails if React warns of anything. */
export function withDom() {
  let warnings = vi.fn();
  beforeAll(install);
  beforeEach(() => {
    warnings = vi.spyOn(console, "error");
  });
  afterEach(() => {
    cleanup();
    const { calls } = warnings.mock;
    warnings.mockRestore();
    expect(calls).toEqual([]);
  });
  afterAll(async () => {
    // React's scheduler reads `window` in work that it has put off. An idle task runs after all of that.
    await new Promise((resolve) => scheduler.unstable_scheduleCallback(scheduler.unstable_IdlePriority, resolve));
    vi.unstubAllGlobals();
  });
}

/** Waits for an assertion, for as long as a busy machine may need. */
export const eventually = (assertion) => waitFor(assertion, { timeout: 20_000, interval: 10 });
