import { initTRPC, TRPCError } from "@trpc/server";
import { describe, expect, it } from "vitest";
import { sqlite } from "../support/dialects.js";
import { ADMIN, shop } from "./shop.js";

const { start } = shop(sqlite);
const utf16 = (text) => Buffer.from(text, "utf16le");

function faultIn(json) {
  try {
    JSON.parse(json);
  } catch (error) {
    return error.message;
  }
}

it("reads a body in UTF-8 with a byte-order mark as one without", async () => {
  const reply = await (await start()).http("POST", "/products", { body: Buffer.from('\ufeff{"name":"é"}') });
  expect([reply.status, reply.body.name]).toEqual([201, "é"]);
});

describe("an HTTP refusal names its cause", () => {
  it.each([
    ["UTF-16 with a mark", utf16('\ufeff{"name":"x"}'), /is not UTF-8/],
    ["UTF-16 with none", utf16('{"name":"x"}').swap16(), /is not valid JSON in UTF-8/],
    ["a legacy code page", Buffer.from('{\n"name":"é"}', "latin1"), /is not UTF-8/],
    ["the same after a real U+FFFD", Buffer.from([...Buffer.from('{"a":"\ufffd'), 0xe9, 34]), /is not UTF-8/],
    ["a compressed body", Buffer.from([0x1f, 0x8b, 8, 0]), /is not UTF-8.*compression/],
  ])("for %s", async (_, body, detail) => {
    const reply = await (await start()).http("POST", "/products", { body });
    expect([reply.status, reply.body.detail]).toEqual([400, expect.stringMatching(detail)]);
  });

  it.each([
    ["a trailing comma", '{"name":"x",\r\n}'],
    ["one in a list", '{"extra":["a,]",]}'],
    ["NaN", '{"name":"NaN",\n "stock":NaN}'],
    ["-Infinity", '{"stock":-Infinity}'],
    ["single quotes", "{'name':'x'}"],
    ["a comment", '{"name":"x" // why\n}'],
    ["a line break in a text", '{"name":"x\ny"}'],
    ["a missing comma", '{"name":"x" "note":"y"}'],
    ["a body that is cut short", '{"name":'],
  ])("in the parser's words, for %s", async (_, body) => {
    const reply = await (await start()).http("POST", "/products", { body });
    expect([reply.status, reply.body.detail]).toEqual([400, `The body is not valid JSON in UTF-8. ${faultIn(body)}`]);
  });

  it.each([
    ["soldAt", "2026-03-01T10:00:00", /no offset/],
    ["soldAt", "2026-03-01 10:00", /no offset/],
    ["soldAt", "01/02/2026", /ISO 8601/],
    ["soldAt", 1_772_359_200, /ISO 8601/],
    ["soldAt", "2026-02-30", /does not exist/],
    ["soldAt", "2026-03-01T25:00Z", /does not exist/],
    ["photo", "not base64!", /base64/],
  ])("for a %s of %s", async (field, value, message) => {
    const reply = await (await start()).http("POST", "/products", { body: { name: "x", [field]: value } });
    expect([reply.status, reply.body.issues]).toEqual([422, [{ field, message: expect.stringMatching(message) }]]);
  });

  it.each([
    ["GET", "/products/"],
    ["POST", "/products/"],
    ["GET", "/products/1/"],
    ["GET", "/flags/"],
    ["POST", "/flags/"],
  ])("for the slash that ends %s %s", async (method, path) => {
    const reply = await (await start()).http(method, path);
    expect([reply.status, reply.body.detail]).toEqual([404, expect.stringContaining("slash")]);
  });

  it.each([
    ["weakened", (etag) => `W/${etag}`, /weak.*nginx/],
    ["given a suffix", (etag) => etag.replace(/"$/, '-gzip"'), /-gzip.*Apache/],
  ])("for an ETag that a proxy has %s", async (_, alter, detail) => {
    const { http } = await start();
    const headers = { "if-match": alter((await http("GET", "/products/1")).etag) };
    for (const method of ["GET", "DELETE"])
      expect((await http(method, "/products/1", headers)).body).toMatchObject({
        status: 412,
        detail: expect.stringMatching(detail),
      });
  });
});

describe("HTTP takes", () => {
  it.each(["2026-03-01T11:00:00+0100", "2026-03-01 11:00:00+01", "2026-03-01 11:00 +01:00", "2026-03-01t10:00:00z"])(
    "the date %s, which can mean only one moment",
    async (soldAt) => {
      const reply = await (await start()).http("POST", "/products", { body: { name: "x", soldAt } });
      expect(reply.body.soldAt).toBe("2026-03-01T10:00:00.000Z");
    },
  );

  it("a row whose key is the empty text", async () => {
    const { http, sql } = await start();
    await sql("insert into flags values ('', true)");
    expect((await http("GET", "/flags/")).body).toEqual({ name: "", on: true });
  });
});

describe("the headers that createContext sets", () => {
  async function handler() {
    const { host } = await start();
    const handle = host.httpHandler({
      procedure: initTRPC.create().procedure,
      createContext({ req, resHeaders }) {
        resHeaders.set("access-control-allow-origin", "https://app.example");
        if (req.headers.has("authorization")) return { user: ADMIN };
        resHeaders.set("www-authenticate", "Bearer");
        throw new TRPCError({ code: "UNAUTHORIZED" });
      },
    });
    return (method, path, headers) => handle(new Request(`http://127.0.0.1${path}`, { method, headers }));
  }
  const signedIn = { authorization: "Bearer ok" };

  it.each([
    ["a preflight, which has no credentials", "OPTIONS", "/products/1", {}, 204],
    ["a path that is wrong", "GET", "/nothing", signedIn, 404],
    ["a method that is not allowed", "DELETE", "/regions/1", signedIn, 405],
    ["a row", "GET", "/products/1", signedIn, 200],
  ])("reach the reply to %s", async (_, method, path, headers, status) => {
    const reply = await (await handler())(method, path, headers);
    expect([reply.status, reply.headers.get("access-control-allow-origin")]).toEqual([status, "https://app.example"]);
  });

  it("may have a challenge, which a success does not carry", async () => {
    const send = await handler();
    const replies = [await send("GET", "/products/1"), await send("OPTIONS", "/products/1")];
    expect(replies.map(({ status, headers }) => [status, headers.get("www-authenticate")])).toEqual([
      [401, "Bearer"],
      [204, null],
    ]);
  });
});
