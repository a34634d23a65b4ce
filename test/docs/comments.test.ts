import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "../support/cleanup.js";
import { project } from "../support/project.js";
import { openInEditor } from "./editor.js";
import { ENTRIES, undocumented } from "./public-declarations.js";
import { typeErrorsIn } from "./samples.js";

const HELP_DESK = join(ROOT, "examples/helpdesk/src");

/** What an example may use without importing it, beside the names of `globals.ts.txt`. */
const IMPLIED = {
  "./helpdesk.gen.js": "createHelpdeskClient",
  "./server/trpc.js": "t",
  "@trpc/server": "initTRPC",
  "drizzle-orm": "eq lt sql",
  zod: "z",
  "ifmatch/client":
    "ConflictError IfmatchError accessOf discardChangeset discardKeptEditor keptEditors openEditor retryChangeset watchAggregate watchLoad wouldLoseEdits",
  "ifmatch/client/indexeddb": "indexedDbStorage",
  "ifmatch/client/sqlite": "sqliteStorage",
  "ifmatch/codegen": "generate",
  "ifmatch/next": "withIfmatch",
  "ifmatch/react": `ConflictList ConflictResolver createClientProvider useConflictResolver useConflicts useEditForm useEditor useEntry
    useAggregate useList useLoad usePending useRelated useRow useSyncStatus`,
  "ifmatch/react/devtools": "Devtools",
  "ifmatch/server": "createHost defineEntity defineService errorFormatter hostService migrateService",
  "ifmatch/server/postgres": "postgresStore",
  "ifmatch/server/sqlite": "sqliteStore",
  "ifmatch/vite": "ifmatch",
};

/** Each `@example` in the source, as a file that is named after the line that it is on. */
function examples(): [name: string, code: string][] {
  return readdirSync(join(ROOT, "packages")).flatMap((name) => {
    const folder = join(ROOT, "packages", name, "src");
    const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => /\.tsx?$/.test(file));
    return files.flatMap((file) => {
      const text = readFileSync(join(folder, file), "utf8");
      return [...text.matchAll(/@example\b(.*?)(?=\* @\w|\*\/)/gs)].map(({ 1: code, index }): [string, string] => [
        `${name}-${file.replace(/\W/g, "-")}-${text.slice(0, index).split("\n").length}.tsx`,
        code.replace(/^ *\* ?/gm, ""),
      ]);
    });
  });
}

describe("doc comments", () => {
  it("are on every export, and on every member that a user reaches from one", () => {
    expect(ENTRIES.length).toBeGreaterThan(10);
    expect(undocumented(ENTRIES)).toEqual([]);
  });

  it("are missed wherever one is lacking", () => {
    const { folder } = project({
      "index.d.ts": `
        interface Hidden { unreached: 1 }
        interface Base { inherited: 1 }
        interface Options extends Base {
          /** */
          empty: 1;
          // Not a doc comment.
          plain: 1;
          /** Has one. */
          listener(event: { nested: 1 }): void;
        }
        /** Has one. */
        export function open(options: Options): void;
        export function open(overload: string): void;
        export {};`,
    });
    expect(undocumented([join(folder, "index.d.ts")]).map((name) => name.split(": ")[1])).toEqual([
      "Base inherited",
      "Options empty",
      "Options listener event nested",
      "Options plain",
      "open",
    ]);
  });

  it("are on every export of a generated client", () => {
    const lacking = undocumented([join(HELP_DESK, "helpdesk.gen.ts")]);
    // Members are left out here, since there is nothing to say of a plain field.
    expect(lacking.filter((name) => /: \w+$/.test(name))).toEqual([]);
  });

  it("have examples that compile", async () => {
    const found = examples();
    expect(found.length).toBeGreaterThan(40);
    const names = Object.entries(IMPLIED).flatMap(([from, list]) =>
      list.split(/\s+/).map((name) => `const ${name}: typeof import("${from}").${name};`),
    );
    const implied = `declare global {
      ${names.join("\n")}
      const superjson: typeof import("superjson").default;
      type Conflict = import("ifmatch/client").Conflict;
      type Validator<R> = import("ifmatch/client").Validator<R>;
    }`;
    expect(await typeErrorsIn({ ...Object.fromEntries(found), "implied.ts": implied })).toBe("");
  });

  it("show in an editor, also through mapped and generated types", async () => {
    // Each use has a ^ before the name that the pointer is on.
    const uses = {
      "desk.^tickets": "Clients may insert, update, delete",
      "desk.tickets.^update": "the row that the user saw",
      "desk.tickets.^entry": "How a row stands",
      "desk.tickets.actions.^escalate": "Queues this action",
      "desk.tickets.queries.^overdue": "named query",
      "desk.invoke.^workload": "outside any changeset",
      "desk.tickets.get(1)?.^version": "Timestamp",
      "desk.conflicts[0]?.^resolve": "Ends the conflict",
      "desk.tickets.update(ticket, { ^description: '' })": "combines two edits",
      "desk.tickets.update(ticket, { ^version: undefined })": "Only the database",
      "desk.tickets.load({ ^where: {} })": "The rows to give",
      "desk.tickets.list({ ^orderBy: {} })": "The fields to sort by",
      "desk.tickets.list({ where: { priority: { ^gte: 2 } } })": "Greater than",
      "desk.tickets.list({ where: { ^comments: {} } })": "related rows of comments",
      "desk.tickets.list({ where: { comments: { ^some: {} } } })": "At least one related row",
      "service.^rules": "who may read and write",
      "service.rules('tickets', { ^onInsert() {} })": "before the row is written",
      "service.rules('tickets', { onUpdate: (event) => void event.^store })": "before this write",
      // On the keys of these two arguments, whose types are inferred, an editor shows nothing. So the functions list them.
      "service.^associations": "`composition`",
      "^defineEntity": "`timestamp`: the row's version",
    };
    const preamble = `
      import { defineEntity } from "ifmatch/server";
      import type { HelpdeskClient, Ticket } from ${JSON.stringify(join(HELP_DESK, "helpdesk.gen.js"))};
      import { tickets } from ${JSON.stringify(join(HELP_DESK, "schema.js"))};
      import { helpdesk as service } from ${JSON.stringify(join(HELP_DESK, "service.js"))};
      declare const desk: HelpdeskClient, ticket: Ticket;\n`;
    const source =
      preamble +
      Object.keys(uses)
        .map((use) => `${use.replace("^", "")};\n`)
        .join("");
    const config = JSON.stringify({ compilerOptions: { strict: true, module: "nodenext" } });
    const ask = await openInEditor(join(project({ "uses.ts": source, "tsconfig.json": config }).folder, "uses.ts"));
    const firstLine = preamble.split("\n").length - 1;
    for (const [at, [use, words]] of Object.entries(uses).entries()) {
      const hover = await ask("hover", firstLine + at, use.indexOf("^"));
      expect.soft(hover?.contents.value.replace(/\s+/g, " "), use).toContain(words);
    }

    const definition = await ask(
      "definition",
      firstLine + Object.keys(uses).indexOf("service.^rules"),
      "service.".length,
    );
    expect(definition[0].uri).toMatch(/packages\/server\/src\/define\/service-types\.ts$/);
  });
});
