import { IfmatchError } from "#protocol";

const CAUSE = "ran for longer than the database's statement_timeout allows";

/** The database has cancelled a statement that was at work, and not waiting for a lock. */
export class StatementTimeout extends IfmatchError {
  constructor(cause: unknown) {
    super("SERVICE_UNAVAILABLE", `A statement ${CAUSE}.`, { cause });
  }

  /** A save that always takes so long must not pass for an outage, behind which its client's other saves would wait. */
  asFailureOfSave(): IfmatchError {
    const message = `This save ${CAUSE}, and was rolled back. Make it smaller or quicker, or raise that setting.`;
    return new IfmatchError("INTERNAL_SERVER_ERROR", message, { cause: this.cause });
  }
}
