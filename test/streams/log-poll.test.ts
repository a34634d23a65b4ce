import { defineEntity, defineService } from "ifmatch/server";
import { expect, it, vi } from "vitest";
import { serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { dialects } from "../support/dialects.js";
import { driver } from "../support/drivers.js";

const [d] = dialects;
const notes = d.table("notes", { id: d.id() });
const pad = defineService("pad", { notes: defineEntity("Note", notes) }).sync();

it.each([
  ["the driver's default", undefined, driver?.onlyBatches ? 2000 : 100],
  ["logPollMs", 12_345, 12_345],
])("looks at the log as often as %s says", async (_, logPollMs, expected) => {
  const { store } = await createDatabase(d, { notes });
  const client = await (await serve(pad, store, { host: { logPollMs } })).client();
  const timers = vi.spyOn(globalThis, "setInterval");
  onCleanup(() => timers.mockRestore());
  client.startSync();
  await expect.poll(() => timers.mock.calls.map(([, delay]) => delay)).toContain(expected);
});

it.each([0, 0.5, "1s", 2 ** 31])("refuses %j for logPollMs", async (logPollMs) => {
  const { store } = await createDatabase(d, { notes });
  await expect(serve(pad, store, { host: { logPollMs } })).rejects.toThrow("logPollMs must be");
});
