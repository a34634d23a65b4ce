import * as postgres from "./db/postgres-tables.js";
import * as sqlite from "./db/sqlite-tables.js";

// An application has one database and imports its tables directly. This one can run on either.
export const { customers, tickets, comments, steps } = process.env.DATABASE_URL ? postgres : sqlite;
