import { describe, expect, it } from "vitest";
import { BUDGET, bundle, CLIENT } from "../../bench/bundle.js";

const SERVER_SIDE = /dist\/(server|codegen)\/|drizzle-orm|\/zod\/|better-sqlite3|\/pg\/|browser-external|\/service\.ts/;
const serverCode = ({ modules }) => modules.filter((name) => SERVER_SIDE.test(name));

describe("a browser's bundle", () => {
  it("keeps the help desk's client within its budget", async () => {
    expect((await bundle(CLIENT)).gzipped).toBeLessThanOrEqual(BUDGET);
  });

  it("has no server code, whichever of the browser's entries it imports", async () => {
    const entries = ["client", "client/indexeddb", "react", "protocol"].map(
      (entry) => `export * from "ifmatch/${entry}";`,
    );
    expect(serverCode(await bundle(CLIENT + entries.join("")))).toEqual([]);
    expect(serverCode(await bundle('export { defineEntity } from "ifmatch/server";'))).not.toEqual([]);
  });
});
