import { type Client, createClient } from "@libsql/client";
import { drizzle } from "drizzle-orm/libsql";

// One client for all of Next.js's bundles and hot reloads.
const shared = globalThis as { libsql?: Client };
shared.libsql ??= createClient({ url: process.env.DATABASE_URL || "file:tasks.sqlite" });

export const db = drizzle(shared.libsql);
