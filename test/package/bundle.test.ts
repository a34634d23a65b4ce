import { describe, expect, it } from "vitest";
import { BUDGET, bundle, CLIENT, clientWith } from "../../bench/bundle.js";

const SERVER_SIDE = /dist\/(server|codegen)\/|drizzle-orm|\/zod\/|better-sqlite3|\/pg\/|browser-external|\/service\.ts/;
const serverCode = ({ modules }) => modules.filter((name) => SERVER_SIDE.test(name));

describe("a browser's bundle", () => {
  it("keeps a client with no merges within its budget", async () => {
    expect((await bundle(clientWith())).gzipped).toBeLessThanOrEqual(BUDGET);
  });

  it.each([
    ["no merges", clientWith(), []],
    ["a sum", clientWith({ sum: "mergeSum" }), ["merge/sum.js"]],
    ["a set and JSON", clientWith({ set: "mergeSet", json: "mergeJson" }), ["merge/json.js", "merge/set.js"]],
    ["the help desk's text", CLIENT, ["diff/base.js", "merge/text.js"]],
  ])("has only the merges that its service uses: %s", async (_, source, expected) => {
    const { modules } = await bundle(source);
    const merges = modules.flatMap((name) => name.match(/(?:merge\/(?:text|set|json|sum)|diff\/base)\.js$/) ?? []);
    expect(merges.sort()).toEqual(expected);
  });

  it.each([
    ["links", "client/links/"],
    ["optionalFields", "client/fields/"],
  ])("has the part %s only if its service names it", async (part, folder) => {
    const has = async (source) => (await bundle(source)).modules.some((name) => name.includes(folder));
    expect([await has(clientWith()), await has(clientWith({}, [part]))]).toEqual([false, true]);
  });

  it("has an editor's own code only if it opens one", async () => {
    const editorsIn = async (source) =>
      (await bundle(source)).modules.filter((name) => name.includes("client/editors/"));
    const withImport = (name) => `${clientWith()} export { ${name} } from "ifmatch/client";`;
    expect(await editorsIn(withImport("ConflictError"))).toEqual([]);
    expect(await editorsIn(withImport("openEditor"))).not.toEqual([]);
  });

  it("has no server code, whichever of the browser's entries it imports", async () => {
    const entries = ["client", "client/indexeddb", "react", "protocol"].map(
      (entry) => `export * from "ifmatch/${entry}";`,
    );
    expect(serverCode(await bundle(CLIENT + entries.join("")))).toEqual([]);
    expect(serverCode(await bundle('export { defineEntity } from "ifmatch/server";'))).not.toEqual([]);
  });
});
