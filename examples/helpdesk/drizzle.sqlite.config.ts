import { defineConfig } from "drizzle-kit";

export default defineConfig({
  dialect: "sqlite",
  schema: "./src/db/sqlite-tables.ts",
  out: "./migrations/sqlite/drizzle",
  dbCredentials: { url: process.env.HELPDESK_FILE ?? "helpdesk.sqlite" },
  // Without this, `drizzle-kit push` drops ifmatch's receipts and change log.
  tablesFilter: ["!_ifmatch_*"],
});
