import type { Alongside } from "../../define/rules.js";
import type { Task } from "../../store/task.js";
import { runCode, type Work } from "./handlers.js";

/** Runs what a job has asked to commit with its changeset. To the transaction it is one more handler, of no row. */
export function* runAlongside(work: Work, alongside: Alongside): Task<void> {
  yield* runCode(work, undefined, (defer) =>
    alongside({
      defer,
      get tx(): unknown {
        return work.session.tx;
      },
    }),
  );
}
