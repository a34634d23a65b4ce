import type { ServiceModel } from "../define/model.js";
import { definitionError } from "../define/names.js";
import { OPEN, type Store, setupError } from "../store/store.js";

/** Refuses a store that cannot run the service. */
export function checkStore(model: ServiceModel, store: Store): void {
  if (!store?.[OPEN])
    throw setupError("A host needs a store. Wrap the Drizzle instance with sqliteStore or postgresStore.");
  if (store.dialect !== model.dialect)
    throw setupError(
      `${model.name} has ${model.dialect} tables and was given a ${store.dialect} store. Use ${model.dialect}Store.`,
    );
  if (store.timing === "async") return;
  for (const [subject, code] of codeInTransactions(model)) {
    if (Object.prototype.toString.call(code) !== "[object AsyncFunction]") continue;
    throw definitionError(
      `${subject} is async, and a transaction of this driver cannot span an await. Make it synchronous, and move async work to "validate" or "afterCommit".`,
    );
  }
}

function* codeInTransactions({ name, onTransaction, sets }: ServiceModel): Generator<[subject: string, code: unknown]> {
  for (const hook of onTransaction) yield [`${name}'s onTransaction`, hook];
  for (const { name: set, rules, actions } of sets.values()) {
    for (const handler of ["onInsert", "onUpdate", "onDelete", "invariant"] as const)
      yield [`${set}.${handler}`, rules[handler]];
    for (const [action, { run }] of Object.entries(actions)) yield [`The action ${set}.${action}`, run];
  }
}
