import { describe, expect, it } from "vitest";
import { syncedClient } from "../guest/existing.js";
import { rowsOf } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { deskOn } from "./desk.js";

const ids = (rows) => rows.map(({ id }) => id);
const mode = "insensitive";

describe.each(dialects)("filters on $name", (d) => {
  const { start } = deskOn(d);

  /** Each filter gives these tickets from `list`, from `load`, and from plain tRPC. */
  async function expectEverywhere(cases, user) {
    const app = await start();
    const [local, remote] = [await syncedClient(app, { user }), await app.client({ user })];
    for (const [where, expected] of cases) {
      const found = [
        local.tickets.list({ where }),
        (await remote.tickets.load({ where })).rows,
        await rowsOf(app.plain(user), "tickets", { where }),
      ];
      expect(found.map(ids), JSON.stringify(where)).toEqual([expected, expected, expected]);
    }
  }

  it("ignores case in any script, and takes the text literally", () =>
    expectEverywhere([
      [{ title: { contains: "PRINTER", mode } }, [1]],
      [{ title: { contains: "PRINTER" } }, []],
      [{ title: { startsWith: "принтер", mode } }, [2]],
      [{ title: { eq: "οδος 100%", mode } }, [3]],
      [{ title: { eq: "οδοσ 100%", mode } }, [3]],
      [{ title: { eq: "printer", mode } }, []],
      [{ title: { ne: "printer JAM", mode } }, [2, 3]],
      [{ title: { in: ["printer JAM", "x"], mode } }, [1]],
      ...["_", ".", "*", "?", "[a-z]", "\\", "^", "(", "'"].map((contains) => [{ title: { contains, mode } }, []]),
      [{ title: { contains: "%", mode } }, [3]],
    ]));

  it("follows associations", () =>
    expectEverywhere([
      [{ customer: { is: { plan: "premium" } } }, [1]],
      [{ customer: { is: null } }, [3]],
      [{ NOT: { customer: { is: { plan: "premium" } } } }, [2, 3]],
      [{ comments: { some: { author: "a" } } }, [1, 3]],
      [{ comments: { none: {} } }, [2]],
      [{ comments: { every: { author: "a" } } }, [2, 3]],
      [{ parent: { is: { parent: { is: { title: { contains: "JAM", mode } } } } } }, [3]],
      [{ customer: { is: { tickets: { some: { comments: { some: { author: "b" } } } } } } }, [1]],
    ]));

  it("sees only the related rows that the user's scope shows", () =>
    expectEverywhere(
      [
        [{ customer: { is: { plan: "free" } } }, []],
        [{ customer: { is: {} } }, [1]],
        [{ customer: { is: null } }, [2, 3]],
        [{ parent: { is: { customer: { is: { plan: "free" } } } } }, []],
      ],
      "ana",
    ));

  it("lists again when only a related row was edited", async () => {
    const client = await syncedClient(await start());
    const premium = () => client.tickets.list({ where: { customer: { is: { plan: "premium" } } } });
    expect(premium()).toBe(premium());
    client.customers.update(client.customers.get(2), { plan: "premium" });
    expect(ids(premium())).toEqual([1, 2]);
  });

  it("needs the right to read the related set", async () => {
    const { trpc } = await deskOn(d, { mayReadCustomers: () => false }).start();
    const { data } = await failureOf(rowsOf(trpc, "tickets", { where: { OR: [{ customer: { is: null } }] } }));
    expect(data.code).toBe("FORBIDDEN");
    expect(await rowsOf(trpc, "tickets")).toHaveLength(3);
  });

  it("refuses an excluded field as it does an unknown one, and names what else is wrong", async () => {
    const { trpc } = await start();
    const messageFor = async (where) => (await failureOf(rowsOf(trpc, "tickets", { where }))).message;
    const [excluded, unknown] = await Promise.all(
      ["secret", "nosuch"].map((field) => messageFor({ customer: { is: { [field]: "x" } } })),
    );
    expect(excluded).toBe(unknown.replace("nosuch", "secret"));
    expect(await messageFor({ customer: { some: {} } })).toMatch(/customer.*is/);
    expect(await messageFor({ comments: { is: {} } })).toMatch(/comments.*some/);
    expect(await messageFor({ id: { eq: 1, mode } })).toMatch(/Ticket.id.*not plain text/);
    expect(await messageFor({ title: { eq: "a", mode: "loose" } })).toMatch(/insensitive/);
  });

  it("counts associations against the limits", async () => {
    const { trpc } = await start({ host: { limits: { maxFilterAssociations: 2, maxFilterDepth: 4 } } });
    const limitOf = async (where) => (await failureOf(rowsOf(trpc, "tickets", { where }))).data.limit.option;
    const orphan = { customer: { is: null } };
    expect(await limitOf({ OR: [orphan, orphan, orphan] })).toBe("maxFilterAssociations");
    expect(await limitOf({ parent: { is: { NOT: { NOT: { NOT: { NOT: { id: 1 } } } } } } })).toBe("maxFilterDepth");
  });
});
