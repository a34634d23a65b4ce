"use client";

import { ConflictError, IfmatchError } from "ifmatch/client";
import type { ReactElement } from "react";
import { useForm } from "react-hook-form";
import type { Task } from "../board.gen";
import { useBoard } from "./providers";

type Values = Pick<Task, "title" | "hours">;

export function TaskForm({ task, onClose }: { task: Task | undefined; onClose(): void }): ReactElement {
  const board = useBoard();
  const { register, handleSubmit, setError, formState } = useForm<Values>({
    defaultValues: { title: task?.title ?? "", hours: task?.hours ?? 1 },
  });

  async function save(values: Values): Promise<void> {
    // Only the values that differ from `task` become the edit.
    const row = task ? board.tasks.update(task, values) : board.tasks.add(values);
    try {
      await board.submit();
    } catch (error) {
      if (!(error instanceof IfmatchError)) throw error;
      // A conflict goes to the resolver, and a save that could not be sent stays in the queue.
      if (!(error instanceof ConflictError || error.retryable)) {
        board.tasks.rejectChanges(row);
        for (const { field, message } of error.issues.length > 0
          ? error.issues
          : [{ field: null, message: error.message }])
          setError(field === "title" || field === "hours" ? field : "root", { message });
        return;
      }
    }
    onClose();
  }

  const { title, hours, root } = formState.errors;
  const problem = title ?? hours ?? root;
  return (
    <form onSubmit={handleSubmit(save)}>
      <label>
        Title <input {...register("title")} aria-invalid={!!title} />
      </label>
      <label>
        Hours <input type="number" required {...register("hours", { valueAsNumber: true })} aria-invalid={!!hours} />
      </label>
      <button type="submit" disabled={formState.isSubmitting}>
        Save
      </button>
      <button type="button" onClick={onClose}>
        Cancel
      </button>
      {problem && <p role="alert">{problem.message}</p>}
    </form>
  );
}
