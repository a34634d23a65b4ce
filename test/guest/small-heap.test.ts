import { describe, expect, it } from "vitest";
import { range } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { submitPacked } from "../sync/batches.js";
import { http } from "./existing.js";
import { COMMENTS, DOCUMENT_BYTES, DOCUMENTS, LINES } from "./fixtures/archive.js";
import { smallServer } from "./small-server.js";

const MAX_REPLY_BYTES = 32 * 2 ** 20;
const past = (option) => ({ code: "PAYLOAD_TOO_LARGE", limit: { option } });
const anyLimit = past(expect.any(String));
/** A plain tRPC client's error has its details under `data`. */
const detailsOf = async (promise) => {
  const error = await failureOf(promise);
  return error.data ?? error;
};

describe.each(dialects)("a server with a heap of 256 MB on $name", (d) => {
  const start = smallServer(d);

  describe("asked for includes", () => {
    const include = ["comments.ticket.comments"];

    it("counts a plain load's rows as they would be nested", async () => {
      const { trpc } = await start();
      expect(await detailsOf(trpc.tickets.load.query({ include }))).toMatchObject(past("maxIncludedRows"));
    });

    it("gives the generated client the same rows, each once", async () => {
      const client = await (await start()).client();
      await client.tickets.load({ include });
      expect(client.comments.list()).toHaveLength(COMMENTS);
    });

    it("refuses one row whose included rows no reply can hold", async () => {
      const server = await start();
      const [options, client] = [{ include: ["documents"] }, await server.client()];
      expect(await detailsOf(server.trpc.shelves.load.query(options))).toMatchObject(past("maxReplyBytes"));
      expect(await detailsOf(client.shelves.load(options))).toMatchObject(past("maxReplyBytes"));
    });
  });

  describe("asked for 4,000 rows of 50 kB", () => {
    it.each([
      ["plain tRPC", ({ trpc }, after) => trpc.documents.load.query({ after })],
      [
        "HTTP",
        async (server, after) => (await http(server, "GET", `/documents${after ? `?after=${after}` : ""}`)).body,
      ],
    ])("ends a page early over %s, and goes on from there", async (_, page) => {
      const server = await start();
      const first = await page(server);
      const second = await page(server, first.next);
      expect(first.rows.length * DOCUMENT_BYTES).toBeLessThan(MAX_REPLY_BYTES / 3);
      const ids = [...first.rows, ...second.rows].map(({ id }) => id);
      expect([ids, typeof second.next]).toEqual([range(ids.length), "string"]);
    });

    it("gives the generated client's load all that it asked for", async () => {
      const client = await (await start()).client();
      const { rows, next } = await client.documents.load();
      expect([rows.map(({ id }) => id), next]).toEqual([range(DOCUMENTS), null]);
    });

    it("gives it a page of the size that it asked for, with the count and the next page", async () => {
      const client = await (await start()).client();
      const { rows, next, total } = await client.documents.load({ skip: 10, take: 400, count: true });
      expect([rows.map(({ id }) => id - 10), total]).toEqual([range(400), DOCUMENTS]);
      expect((await client.documents.load({ after: next, take: 1 })).rows[0].id).toBe(411);
    });

    it("brings them in a first pull", async () => {
      const client = await (await start()).client({ syncSets: ["documents"] });
      await client.sync();
      expect(client.documents.list().length).toBe(DOCUMENTS);
    });
  });

  it("syncs 150,000 children of one batch of parents, of which one has more than a reply can hold", async () => {
    const client = await (await start()).client({ syncSets: ["orders"] });
    await client.sync();
    expect([client.orders.list().length, client.lines.list().length]).toEqual([1001, LINES]);
  });

  it("ends a batch whose replies together would take gigabytes", async () => {
    const url = (await start()).api.replace(/api$/, "trpc");
    const shapes = [{ set: "lines", op: "check", key: ["id"], values: [], original: ["$parentVersion"] }];
    const large = { id: "large", shapes, changes: range(4000).map((id) => [0, id, 1]) };
    expect(await submitPacked({ url }, large, "archive")).toHaveProperty("answer");
    const again = { id: "large", withdraw: true };
    const reply = await submitPacked({ url }, { ...again, followers: range(999).map(() => again) }, "archive");
    expect(reply.followers.length).toBeLessThan(3);
  });

  // On a synchronous driver, one save ends before the next is read.
  describe.runIf(d.name === "postgres")("sent several saves at once", () => {
    it("takes those of 49,000 rows of 500 bytes in turn, or tells them to retry", async () => {
      const url = (await start()).api.replace(/api$/, "trpc");
      const shapes = [{ set: "entries", op: "insert", key: [], values: ["id", "body"], original: [] }];
      const send = async (id) => {
        const changes = range(49_000).map((at) => [0, id * 50_000 + at, "x".repeat(500)]);
        const reply = await submitPacked({ url }, { id: `large-${id}`, shapes, changes }, "archive");
        return reply.answer ? "saved" : reply.code;
      };
      const outcomes = new Set(await Promise.all(range(5).map(send)));
      outcomes.delete("SERVICE_UNAVAILABLE");
      expect([...outcomes]).toEqual(["saved"]);
    });
  });

  describe("sent one JSON value of 3 million parts", () => {
    const parts = (part) => `${`${part},`.repeat(3_000_000)}0`;

    it.each(["{}", "[]"])("refuses it over HTTP, if each is %s", async (part) => {
      const response = await http(await start(), "POST", "/tickets", { body: `{"id":2,"data":[${parts(part)}]}` });
      expect(response).toMatchObject({ status: 413, body: past("maxRequestValues") });
    });

    it("refuses it from the generated client", async () => {
      // The parts are put in on the way, which spares this process the work of making them.
      const emptyObject = '[\\"o\\"]';
      const inflate = (url, init) =>
        fetch(url, { ...init, body: init.body?.replace('\\"PARTS\\"', () => parts(emptyObject)) });
      const client = await (await start()).client({ fetch: inflate });
      client.tickets.add({ id: 3, data: ["PARTS"] });
      expect(await failureOf(client.submit())).toMatchObject(past("maxRequestValues"));
    });
  });

  describe("sent a long filter", () => {
    it.each([[{}], [{ AND: [] }], [{ OR: [] }]])("counts each of 100,000 groups like %j", async (group) => {
      const server = await start();
      const [where, client] = [{ OR: range(100_000).map(() => structuredClone(group)) }, await server.client()];
      expect(await detailsOf(client.tickets.load({ where }))).toMatchObject(anyLimit);
      expect(await detailsOf(server.trpc.tickets.loadByPost.mutate({ where }))).toMatchObject(anyLimit);
    });

    it.each([
      ["equalities", (id) => ({ id })],
      ["ranges", (id) => ({ id: { lte: id } })],
      ["lists", (id) => ({ id: { in: [id] } })],
    ])("does not hang on an OR of 20,000 %s", async (_, test) => {
      const server = await start();
      const before = await server.seconds();
      const outcome = await server.trpc.tickets.loadByPost.mutate({ where: { OR: range(20_000).map(test) } }).then(
        ({ rows }) => rows.length,
        (error) => error.data?.code,
      );
      expect([1, "PAYLOAD_TOO_LARGE"]).toContain(outcome);
      // Processor time, which a busy machine does not add to. Linear work takes a tenth of this.
      expect((await server.seconds()) - before).toBeLessThan(4);
    });
  });
});
