import { IfmatchError } from "#protocol";
import type { Link } from "./link.js";
import type { StatusMessage } from "./tabs.js";

/** Makes each tab's status show how sync goes, whichever tab does the work. */
export function shareStatus({ status, tabs, transport }: Link): void {
  const tell = ({ isOnline, error, ...shared }: StatusMessage): void => {
    const health = {
      ...(isOnline !== undefined && { isOnline }),
      ...(error !== undefined && { error: error && { code: error.code, message: error.message } }),
    };
    // Closing aborts this tab's requests, which says nothing of the network.
    tabs.tell({ ...shared, ...(!transport.isClosed && health) });
  };
  const hear = ({ isLive, error, ...shared }: StatusMessage): void => {
    // The leader knows its own stream, and another tab's failure, such as for an expired token, is not its failure.
    const own = status.isLeading;
    status.set(
      {
        ...shared,
        ...(isLive !== undefined && !own && { isLive }),
        ...(error === null && { error }),
        ...(error && !own && { error: new IfmatchError(error.code, error.message) }),
      },
      false,
    );
  };

  status.onChange = ({ isRunning: _, ...changes }) => tell(changes);
  tabs.listen({
    onMessage(message) {
      if (typeof message === "object" && !("isLeadOffered" in message)) hear(message);
      if (message !== "hello" || !status.isLeading) return;
      const { isOnline, isLive, activity, progress, syncedAt } = status.current;
      tell({ isOnline, isLive, activity, progress, error: status.failure, ...(syncedAt && { syncedAt }) });
    },
    onPresence(presence) {
      // What a frozen tab has begun goes no further, and it hears nothing until it wakes.
      if (presence !== "frozen") tabs.tell("hello");
      else if (status.isLeading) tell({ activity: "idle", progress: null });
    },
  });
  tabs.tell("hello");
}
