import { type Issue, whyUnwritable, withIssues } from "#protocol";
import type { Call } from "../../call/call.js";
import { type ChangesBySet, issueOn, knownKey } from "../changeset/change.js";
import { permitsRestore } from "../soft-delete/seams.js";
import { beyondAccess } from "./access.js";

/** Refuses with every change that this caller may not make. */
export async function authorize(call: Call, bySet: ChangesBySet): Promise<void> {
  const issues: Issue[] = [];
  for (const [set, group] of bySet) {
    const mayRead = await call.mayRead(set);
    for (const change of group) {
      const { op, values, actions } = change;
      const refuse = (act: string): number => issues.push(issueOn(change, null, `You may not ${act} ${set.name}.`));
      // Any other change could bring the stored row back in a conflict.
      if (op !== "insert" && !mayRead) refuse("read");
      const writable = op === "insert" ? set.roles.insertable : set.roles.updatable;
      const fields = Object.keys(values);
      for (const field of fields)
        if (!writable.has(field)) issues.push(issueOn(change, field, whyUnwritable(set.description, field)));
      for (const issue of beyondAccess(call.sight, change)) issues.push(issue);

      if (change.isRestore && !(await permitsRestore(call, set, change.key, values))) refuse("restore");
      // An action is its own permission, and needs no `allow`. So is a restore that edits nothing.
      const writesNoField = op === "update" && fields.length === 0;
      if (op !== "check" && !(writesNoField && (actions.length > 0 || change.isRestore))) {
        const isPermitted = set.rules.authorize
          ? await call.permits(set, { op, key: { ...knownKey(change) }, values: { ...values } })
          : set.description.allow.includes(op);
        if (!isPermitted) refuse(op === "insert" ? "insert into" : op === "delete" ? "delete from" : op);
      }
      for (const { name } of actions) {
        if (!(await call.permits(set, { op: "action", action: name, key: { ...knownKey(change) } })))
          refuse(`run ${name} on`);
      }
    }
  }
  if (issues.length > 0) throw withIssues("FORBIDDEN", issues);
}
