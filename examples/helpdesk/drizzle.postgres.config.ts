import { defineConfig } from "drizzle-kit";

export default defineConfig({
  dialect: "postgresql",
  schema: "./src/db/postgres-tables.ts",
  out: "./migrations/postgres/drizzle",
  dbCredentials: { url: process.env.DATABASE_URL ?? "" },
  // Without this, `drizzle-kit push` drops ifmatch's receipts and change log.
  tablesFilter: ["!_ifmatch_*"],
});
