import { expect, it } from "vitest";
import { dialects } from "../support/dialects.js";
import { needsServer } from "../support/needs.js";
import { crashes } from "./crashes.js";

it.each(dialects)(
  "loses nothing on $name when either process is killed before, during or after a commit",
  async (d) => {
    needsServer(d);
    const counts = await crashes(d, 1, 6);
    expect(counts).toMatchObject({ "server kills": 3, "client kills": 3 });
    expect(counts.edits).toBeGreaterThan(10);
  },
);
