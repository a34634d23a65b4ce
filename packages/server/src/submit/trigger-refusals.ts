import { ensure, IfmatchError, type Issue, withIssues } from "#protocol";
import type { Call } from "../call/call.js";
import type { DatabaseError } from "../store/driver.js";
import { raisedFor } from "../store/raised.js";

/** One save of many rows can meet as many different messages. */
const MAX_REPORTED = 10;

/**
 * The same refusal, with each trigger's message as the service's `triggerRefusal` passes it on. A message that none passes
 * on goes to `onError`.
 */
export async function withTriggersHeard(call: Call, error: unknown): Promise<unknown> {
  if (!(error instanceof IfmatchError) || !error.issues.some(raisedFor)) return error;
  const passedOn = new Map<string, Promise<string | undefined>>();
  const withheld = new Map<string, DatabaseError>();
  const issues: Issue[] = [];
  for (const issue of error.issues) {
    const raised = raisedFor(issue);
    const message =
      raised && (await ensure(passedOn, `${issue.set} ${raised.message}`, () => ask(call, issue, raised)));
    if (raised && !message) withheld.set(raised.message, raised);
    issues.push(message ? { ...issue, message } : issue);
  }
  for (const [message, cause] of [...withheld].slice(0, MAX_REPORTED))
    call.report(new IfmatchError("UNPROCESSABLE_CONTENT", `A trigger has refused a save: ${message}`, { cause }));
  return issues.every((issue, at) => issue === error.issues[at]) ? error : withIssues(error.code, issues);
}

/** The first interceptor that gives a text decides. */
async function ask(call: Call, issue: Issue, { message, code }: DatabaseError): Promise<string | undefined> {
  const { model } = call.runtime;
  const set = issue.set === null ? undefined : model.sets.get(issue.set);
  for (const { triggerRefusal } of set ? call.interceptorsOf(set) : model.interceptors) {
    const text = await triggerRefusal?.(call.exchange({ set: issue.set, message, code }));
    if (typeof text === "string" && text) return text;
  }
  return undefined;
}
