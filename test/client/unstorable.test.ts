import { memoryStorage } from "ifmatch/client";
import { describe, expect, it, vi } from "vitest";
import { onCleanup } from "../support/cleanup.js";
import { dialects } from "../support/dialects.js";
import { edit, helpdesk } from "./desk.js";

const nested = (levels) => (levels === 0 ? 1 : [nested(levels - 1)]);

describe.each(dialects)("an edit that could not be kept, on $name", (d) => {
  const { start } = helpdesk(d);

  it.each([
    ["add", (desk, details) => desk.tickets.add({ title: "Deep", details })],
    ["update", (desk, details) => edit(desk.tickets, 1, { details })],
    ["an action", (desk, input) => desk.tickets.actions.raise(desk.tickets.get(1), input)],
  ])("is refused by %s if a value is nested too deep, and the other edits are stored", async (_, act) => {
    const [app, storage] = [await start(), memoryStorage()];
    const { desk } = await app.loaded({ storage });
    edit(desk.tickets, 2, { details: nested(100) });
    expect(() => act(desk, nested(200))).toThrow(/tickets\.\w+ is .*nested more than 100 levels deep/);
    await desk.flush();
    const { desk: restarted } = await app.connect({ storage });
    await restarted.submit();
    expect(restarted.tickets.get(2)).toMatchObject({ details: nested(100), version: 2 });
  });

  it("is not one beside a value that is stored that deep already", async () => {
    const [app, storage] = [await start(), memoryStorage()];
    await app.sql("update tickets set details = ? where id = 1", JSON.stringify(nested(200)));
    const { desk } = await app.loaded({ storage });
    edit(desk.tickets, 1, { ...desk.tickets.get(1), title: "Mine" });
    await desk.flush();
    expect((await app.connect({ storage })).desk.tickets.get(1)).toMatchObject({ title: "Mine" });
  });

  it("says what to install where there is no crypto", async () => {
    const { desk } = await (await start()).loaded();
    vi.stubGlobal("crypto", undefined);
    onCleanup(vi.unstubAllGlobals);
    for (const act of [() => desk.tickets.add({ title: "New" }), () => edit(desk.tickets, 1, { title: "Mine" })])
      expect(act).toThrow(
        expect.objectContaining({ code: "SETUP", message: expect.stringMatching(/react-native-get/) }),
      );
    expect(desk.hasChanges).toBe(false);
  });
});
