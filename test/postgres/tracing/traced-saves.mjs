import { createRequire } from "node:module";
import { trace } from "@opentelemetry/api";
import { PgInstrumentation } from "@opentelemetry/instrumentation-pg";

// Saves under the instrumentation, and prints what came of it. The arguments are a database's URL and options as JSON.
const [url, options] = process.argv.slice(2);

const openSpans = new Set();
function startSpan() {
  const span = trace.wrapSpanContext({ traceId: "a".repeat(32), spanId: "b".repeat(16), traceFlags: 1 });
  openSpans.add(span);
  span.end = () => openSpans.delete(span);
  return span;
}
new PgInstrumentation(JSON.parse(options)).setTracerProvider({ getTracer: () => ({ startSpan }) });

// It patches pg as that is required, so nothing may have loaded it before.
const { Pool } = createRequire(import.meta.url)("pg");
const { initTRPC } = await import("@trpc/server");
const { drizzle } = await import("drizzle-orm/node-postgres");
const { integer, pgTable, text } = await import("drizzle-orm/pg-core");
const { defineEntity, defineService, errorFormatter, hostService } = await import("../../../dist/server/index.js");
const { postgresStore } = await import("../../../dist/server/postgres.js");

const notes = pgTable("notes", { id: integer().primaryKey(), body: text(), version: integer().notNull().default(1) });
const service = defineService("app", {
  notes: defineEntity("Note", notes, { fields: { version: { timestamp: true } } }),
}).rules("notes", { allow: ["insert"] });

const pool = new Pool({ connectionString: url, query_timeout: 60_000 });
const host = await hostService(service, postgresStore(drizzle(pool)));
const t = initTRPC.create({ errorFormatter });
const caller = t.createCallerFactory(t.router({ app: host.router(t.procedure) }))({}).app;
const add = (id) =>
  caller.submit({ id: `save-${id}`, changes: [{ set: "notes", op: "insert", values: { id, body: "same" } }] }).then(
    () => "saved",
    (error) => error.code,
  );
const outcomes = [await add(1), await add(2)];
await host.close();
await pool.end();
console.log(JSON.stringify({ outcomes, openSpans: openSpans.size }));
