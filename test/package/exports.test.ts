import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../support/cleanup.js";

// Everything here is promised for good: add names, and never remove one. Types follow the semicolon.
const PUBLIC = {
  server: `IfmatchError SubmitConflictError createHost defineEntity defineService errorFormatter hostService migrateService; MigrateOptions ChangeView Declared Entity EntityOptions ErrorCode
    ErrorShape FieldOptions Host HostOptions Interceptors Limits RowOf Rules Service ServiceRouter Store Transaction TypesOf`,
  "server/sqlite": "sqliteStore;",
  "server/postgres": "postgresStore;",
  client: `ConflictError IfmatchError accessOf createClient discardChangeset discardKeptEditor keptEditors memoryStorage openEditor retryChangeset watchAggregate watchLoad wouldLoseEdits;
    Editor EditorOptions KeptEditor WatchedAggregate WatchedLoad Client ClientOptions ClientSet ClientStorage Conflict ConflictChild ChildChoice Entry
    ConflictKind ErrorCode Issue IssueOf JsonValue ListOptions LoadOptions Page PendingChangeset Resolution ServiceDescription Settled SubmitOptions
    SubmitResult SyncOptions SyncStatus Validator Where`,
  "client/generated": `instances links mergeJson mergeSet mergeSum mergeText openClient optionalFields revisions withSpellings
    affinitySpelling charSpelling cidrSpelling citextSpelling dateSpelling inetSpelling intervalSpelling macaddrSpelling
    macaddr8Spelling nocaseSpelling numericSpelling realSpelling timeSpelling timestampSpelling timestamptzSpelling timetzSpelling uuidSpelling;`,
  "client/indexeddb": "indexedDbStorage;",
  "client/sqlite": "sqliteStorage;",
  react: `ConflictList ConflictResolver createClientProvider useAggregate useConflictResolver useConflicts useEditForm useEditor useEntry useList useLoad usePending useRelated useRow useSyncStatus;
    AggregateState ConflictField ConflictListProps ConflictResolverProps ConflictResolverState ConflictResolverText EditForm LoadState ResolverChild`,
  "react/devtools": "Devtools; DevtoolsProps",
  codegen: "generate; GenerateOptions",
  protocol: `IfmatchError; ConflictKind ConflictReport ErrorCode FieldDescription Issue JsonValue ListOptions LoadOptions OrderBy
    Resolution ResolvedConflict ServiceDescription SetDescription Where`,
  vite: "ifmatch;",
  next: "withIfmatch;",
};

const { exports, typesVersions } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const words = (text) => text.match(/\w+/g)?.sort() ?? [];

it("has exactly the listed entry points", () => {
  const entries = [...Object.keys(PUBLIC), "react/resolver.css", "package.json"];
  expect(Object.keys(exports).sort()).toEqual(entries.map((entry) => `./${entry}`).sort());
});

it.each(Object.keys(PUBLIC))("leads each kind of project to the declarations of ifmatch/%s", (entry) => {
  const { types, default: code } = exports[`./${entry}`];
  expect(types).toEqual({ require: code.replace(/js$/, "d.cts"), default: code.replace(/js$/, "d.ts") });
  expect(typesVersions["*"][entry]).toEqual([types.require]);
});

it.each(Object.entries(PUBLIC))("exports exactly the listed names from ifmatch/%s", async (entry, names) => {
  const file = join(ROOT, exports[`./${entry}`].default);
  expect(Object.keys(await import(file)).sort()).toEqual(words(names.split(";")[0]));

  const statements = readFileSync(file.replace(/\.js$/, ".d.ts"), "utf8").match(/^export .*/gm);
  const declared = statements.map((line) =>
    /^export (?:type )?\{(.*)\}|^export (?:declare )?\w+ (\w+)/.exec(line).slice(1).join(" "),
  );
  expect(words(declared.join(" ")).filter((word) => word !== "type")).toEqual(words(names));
});
