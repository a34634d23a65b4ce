"use client";

import { useList, useLoad, useSyncStatus } from "ifmatch/react";
import { type ReactElement, useState } from "react";
import type { Task } from "../board.gen";
import { useBoard } from "./providers";
import { TaskForm } from "./task-form";

export function TaskList({ initialData }: { initialData: Task[] }): ReactElement {
  const board = useBoard();
  const { syncedAt, isLive } = useSyncStatus(board);
  // The server's rows fill the HTML. Once the client has synced, its own list has other people's new rows too.
  const loaded = useLoad(board.tasks, {}, { initialData });
  const synced = useList(board.tasks, { orderBy: { id: "asc" } });
  // The row as it was when its form opened. Live updates leave it alone, so a save over one of them conflicts.
  const [editing, setEditing] = useState<Task | "new">();
  const close = (): void => setEditing(undefined);
  return (
    <>
      <ul>
        {(syncedAt ? synced : loaded.rows).map((task) => (
          <li key={task.id}>
            <span>
              {task.title} ({task.hours} h)
            </span>
            <button type="button" disabled={!syncedAt || !!editing} onClick={() => setEditing(task)}>
              Edit
            </button>
          </li>
        ))}
      </ul>
      {editing ? (
        <TaskForm task={editing === "new" ? undefined : editing} onClose={close} />
      ) : (
        <button type="button" disabled={!syncedAt} onClick={() => setEditing("new")}>
          Add a task
        </button>
      )}
      <p role="status">{isLive ? "Live" : "Connecting…"}</p>
    </>
  );
}
