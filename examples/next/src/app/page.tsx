import { connection } from "next/server";
import type { ReactElement } from "react";
import { Conflicts } from "../components/conflicts";
import { TaskList } from "../components/task-list";
import { Workload } from "../components/workload";
import { router } from "../server/router";

export default async function Page(): Promise<ReactElement> {
  // Rendered for each request, and not during the build, which has no database.
  await connection();
  const { rows } = await router.createCaller({}).board.tasks.load({});
  return (
    <main>
      <h1>Tasks</h1>
      <Conflicts />
      <TaskList initialData={rows} />
      <Workload />
    </main>
  );
}
