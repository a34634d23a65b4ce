import { db } from "./db";
import { tasks } from "./schema";

/** Makes the table and its first rows. An application has migrations for this. */
export async function setUp(): Promise<void> {
  if ((await db.all("select 1 from sqlite_master where name = 'tasks'")).length > 0) return;
  await db.run("pragma journal_mode = WAL");
  await db.run(`create table tasks (id integer primary key autoincrement, title text not null,
    hours integer not null default 1, version integer not null default 1)`);
  await db.insert(tasks).values([
    { title: "Write the invitation", hours: 2 },
    { title: "Book the hall", hours: 1 },
  ]);
}
