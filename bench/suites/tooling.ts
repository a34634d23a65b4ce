import assert from "node:assert/strict";
import { cleanUp } from "../../test/support/cleanup.js";
import { project } from "../../test/support/project.js";
import { bundle, CLIENT, clientWith, TARGET } from "../bundle.js";
import { figure, medians, table, timed, verdict } from "../measure.js";

const ENTITIES = Array.from({ length: 100 }, (_, at) => at);
const each = (line: (n: number) => string): string => ENTITIES.map(line).join("\n");

const SERVICE = `
import { initTRPC } from "@trpc/server";
import { eq } from "drizzle-orm";
import { integer, real, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { defineEntity, defineService, hostService, type Store } from "ifmatch/server";
import { z } from "zod";
${each(
  (n) => `const table${n} = sqliteTable("table${n}", {
  id: integer().primaryKey(), parentId: integer(), title${n}: text().notNull(), status: text({ enum: ["a", "b"] }),
  amount: real(), owner: integer(), note: text(), secret: text(), due: integer({ mode: "timestamp" }), version: integer(),
});
const Entity${n} = defineEntity("Entity${n}", table${n}, {
  fields: { title${n}: { schema: z.string().max(200) }, secret: { exclude: true }, version: { timestamp: true } },
});`,
)}
export const large = defineService("large", { ${each((n) => `set${n}: Entity${n},`)} })
  .context<{ user: number }>()
  .associations({ ${each((n) => `set${n}: { parent: { one: "set${(n + 1) % 100}", by: ["parentId"] } },`)} })
${each((n) => `  .rules("set${n}", { allow: ["insert", "update", "delete"], scope: ({ ctx }) => eq(table${n}.owner, ctx.user) })`)};

export async function mount(store: Store) {
  const t = initTRPC.context<{ user: number }>().create();
  return t.router({ large: (await hostService(large, store)).router(t.procedure) });
}`;

const USE = `
import { createLargeClient } from "./large.gen.js";
const client = await createLargeClient({ url: "/trpc" });
${each((n) => `for (const row of (await client.set${n}.load({ where: { status: "a" }, include: ["parent"] })).rows) client.set${n}.update(row, { title${n}: "a" });`)}
await client.submit();`;

export async function tooling(): Promise<void> {
  const row = table("The generator, the types and the bundle", ["Work", "Measured", "Target"]);
  const { ifmatch, typeErrors, write } = project({ "service.ts": SERVICE, "use.ts": USE });
  const generate = async (): Promise<void> =>
    assert.equal((await ifmatch("generate", "service.ts", "--out", "large.gen.ts")).stderr, "");
  const check = async (): Promise<void> => assert.equal(await typeErrors(), "");
  const [generating, checking] = (await medians([generate, check], 7, (work, round) => {
    // An edit, so that no cache of compiled source can serve.
    write("service.ts", `${SERVICE}\n// ${round} ${Date.now()}`);
    return timed(work);
  })) as [number, number];
  await cleanUp();
  row("Generate the client of 100 entities", `${figure(generating / 1000)} s`, verdict(generating < 2000, "under 2 s"));
  row(
    "Type-check their service, router and client",
    `${figure(checking / 1000)} s`,
    verdict(checking < 10_000, "under 10 s"),
  );
  const { gzipped } = await bundle(clientWith());
  row(
    "The help desk's client without its text merge, gzipped",
    `${figure(gzipped / 1000)} kB`,
    verdict(gzipped <= TARGET, "at most 36 kB"),
  );
  row("The same with the text merge", `${figure((await bundle(CLIENT)).gzipped / 1000)} kB`, "");
  const both = await bundle(`${CLIENT} export { createTRPCClient, httpLink } from "@trpc/client";`);
  row("The same, beside the application's own tRPC client", `${figure(both.gzipped / 1000)} kB`, "");
  const additions = {
    Editors: `${clientWith()} export { openEditor } from "ifmatch/client";`,
    Links: clientWith({}, ["links"]),
    "Restricted and lazy fields": clientWith({}, ["optionalFields"]),
  };
  for (const [name, source] of Object.entries(additions))
    row(`${name} add`, `${figure(((await bundle(source)).gzipped - gzipped) / 1000)} kB`, "");
}
