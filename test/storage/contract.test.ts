import { describe, expect, it } from "vitest";
import { onCleanup } from "../support/cleanup.js";
import { storages } from "./storages.js";

const batch = (parts) => ({ cache: [], modifications: [], notices: [], ...parts });

async function open(storage) {
  const connection = await storage.open();
  onCleanup(() => connection.close());
  return connection;
}

describe.each(storages)("the storage contract on $name", ({ create }) => {
  it("starts empty, at revision 0", async () => {
    expect(await (await open(create())).read()).toEqual(batch({ revision: 0, isWhole: true }));
  });

  it("keeps the cache and the modifications apart, across a reopening", async () => {
    const storage = create();
    const first = await storage.open();
    const records = { cache: [["key", "row"]], modifications: [["key", "edit"]] };
    expect(await first.write(0, batch({ ...records, notices: ["old news"] }))).toBe(true);
    await first.close();
    expect(await (await open(storage)).read()).toEqual(batch({ ...records, revision: 1, isWhole: true }));
  });

  it("replaces and deletes records, and takes any text", async () => {
    const connection = await open(create());
    const odd = ["__proto__", "A", "a", "1", "01", "'\"\\", "😀"].map((text) => [text, text]);
    await connection.write(0, batch({ cache: [...odd, ["gone", "1"], ["big", "small"]] }));
    const big = ["big", "x".repeat(1_000_000)];
    await connection.write(1, batch({ cache: [big, ["gone", undefined], ["never", undefined]] }));
    expect(new Map((await connection.read()).cache)).toEqual(new Map([...odd, big]));
  });

  it("lets exactly one of two writers have a revision, and writes nothing of the other", async () => {
    const storage = create();
    const both = await Promise.all([open(storage), open(storage)]);
    const written = await Promise.all(
      both.map((each, at) => each.write(0, batch({ cache: [[`c${at}`, ""]], modifications: [[`m${at}`, ""]] }))),
    );
    expect(written.toSorted()).toEqual([false, true]);
    const at = written.indexOf(true);
    expect(await both[1].read()).toMatchObject({
      revision: 1,
      cache: [[`c${at}`, ""]],
      modifications: [[`m${at}`, ""]],
    });
    expect(await both[0].write(5, batch({}))).toBe(false);
  });

  it("gives another connection only what was written since, with deletions and notices", async () => {
    const storage = create();
    const [writer, reader] = [await open(storage), await open(storage)];
    await writer.write(0, batch({ cache: [["old", "1"]], modifications: [["edit", "1"]], notices: ["seen"] }));
    await writer.write(1, batch({ cache: [["new", "1"]], notices: ["first"] }));
    await writer.write(2, batch({ cache: [["new", "2"]], modifications: [["edit", undefined]], notices: ["second"] }));
    expect(await reader.read(1)).toEqual({
      revision: 3,
      isWhole: false,
      cache: [["new", "2"]],
      modifications: [["edit", undefined]],
      notices: ["first", "second"],
    });
    expect(await reader.read(3)).toEqual(batch({ revision: 3, isWhole: false }));
  });

  it("gives everything to a connection that is far behind, or ahead", async () => {
    const connection = await open(create());
    for (let at = 0; at < 205; at++) await connection.write(at, batch({ cache: [[`k${at}`, ""]] }));
    for (const since of [1, 300]) {
      const { isWhole, cache } = await connection.read(since);
      expect([isWhole, cache.length]).toEqual([true, 205]);
    }
    expect((await connection.read(200)).cache).toHaveLength(5);
  });

  it("keeps two storages apart", async () => {
    const [one, other] = [create(), create()];
    await (await open(one)).write(0, batch({ cache: [["key", ""]] }));
    expect([one.name === other.name, (await (await open(other)).read()).revision]).toEqual([false, 0]);
  });
});
