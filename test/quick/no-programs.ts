import childProcess, { ChildProcess } from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import { afterEach, beforeEach, type MockInstance, vi } from "vitest";
import { leaveOutIf } from "../support/leave-out.js";

// A compiler, a command or a second server is slow to start. A test that tries to leaves the quick run by itself.

const leaveOut = () => leaveOutIf(true, "They start another program.");

let spies: MockInstance[] = [];

beforeEach(() => {
  spies = [
    // `spawn`, `fork`, `exec` and `execFile` all end in this method.
    vi.spyOn(ChildProcess.prototype, "spawn"),
    ...["spawnSync", "execSync", "execFileSync"].map((name) => vi.spyOn(childProcess, name)),
  ];
  for (const spy of spies) spy.mockImplementation(leaveOut);
  syncBuiltinESMExports();
});

// Not as the result of `beforeEach`: vitest drops that if a later hook leaves the test out, and the spies would then
// stop the next file from loading.
afterEach(() => {
  for (const spy of spies) spy.mockRestore();
  syncBuiltinESMExports();
});
