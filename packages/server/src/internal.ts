// What the generator needs. It reaches this as "#server", which users cannot import. Loading it loads no database driver.

export { administer } from "./administer.js";
export { describeColumn } from "./define/column.js";
export { definitionOf } from "./define/definition.js";
export { defineEntity, timestampKind } from "./define/entity.js";
export { compileService, type ServiceModel, type SetModel } from "./define/model.js";
export { isReserved } from "./define/names.js";
export { softDeleteProblem } from "./define/soft-delete.js";
export { postgresMigration } from "./dialects/postgres/script.js";
export { sqliteMigration } from "./dialects/sqlite/script.js";
export { isComputed, itemOf } from "./drizzle/columns.js";
export { readTable, type TableFacts } from "./drizzle/tables.js";
