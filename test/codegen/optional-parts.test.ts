import { defineEntity, defineService } from "ifmatch/server";
import { expect, it } from "vitest";
import { z } from "zod";
import { startApp } from "../support/app.js";
import { sqlite as d } from "../support/dialects.js";
import { clientFile, clientSource } from "../support/generated.js";
import { project } from "../support/project.js";

const link = d.customType({ dataType: () => "text", toDriver: String, fromDriver: (text) => new URL(text) });
const notes = d.table("notes", { id: d.id(), extra: d.json(), link: link() });
const serviceWith = (fields) =>
  defineService("pad", { notes: defineEntity("Note", notes, { concurrencyCheck: true, fields }) }).rules("notes", {
    allow: ["insert"],
  });
const HIDDEN = { link: { exclude: true } };
const plain = serviceWith(HIDDEN);

it.each([
  ["only plain fields", plain, false],
  [
    "plain operations",
    plain.invoke(
      "a",
      { input: z.string().transform(Number), output: z.array(z.object({ at: z.date().nullable() })) },
      () => [],
    ),
    false,
  ],
  ["a custom type", serviceWith({}), true],
  [
    "a field that is made from a Set",
    serviceWith({ ...HIDDEN, extra: { schema: z.set(z.string()).transform((set) => [...set]) } }),
    true,
  ],
  [
    "a Map in an output",
    plain.invoke("a", { output: z.object({ by: z.map(z.string(), z.number()) }) }, () => ({})),
    true,
  ],
  [
    "an output that is transformed",
    plain.invoke("a", { output: z.string().transform((text) => new URL(text)) }, () => ""),
    true,
  ],
  ["anything as an action's input", plain.action("notes", "a", z.any(), () => {}), true],
  ["an instance as a query's input", plain.query("notes", "a", z.instanceof(URL).optional(), () => undefined), true],
])("gives the client of a service with %s superjson only if it needs it", (_, service, needs) => {
  expect(clientSource(service).includes("runtime.instances")).toBe(needs);
});

/** In a process of its own, where no server has set superjson up. */
async function runAlone(service, body) {
  const { url } = await startApp(d, { notes }, service);
  const script = `import { createPadClient } from "${clientFile(service)}";
    const pad = await createPadClient({ url: "${url}" }); ${body}`;
  return (await project({ "main.mjs": script }).node("main.mjs")).stdout;
}

it("carries an instance to and from a client that has superjson", async () => {
  const body = `pad.notes.add({ link: new URL("http://127.0.0.1/a") });
    console.log((await pad.submit()).saved[0].row.link.pathname);`;
  expect(await runAlone(serviceWith({}), body)).toBe("/a\n");
});

it("names an instance that is given to a client which has none", async () => {
  const body = "try { pad.notes.add({ extra: new Map() }); } catch (error) { console.log(error.code, error.message); }";
  expect(await runAlone(plain, body)).toMatch(/^USAGE Nothing in this service takes a Map/);
});
