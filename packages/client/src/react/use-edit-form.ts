import { useEffect, useMemo, useState } from "react";
import { sameValue } from "#protocol";
import type { SetTypes } from "../types.js";
import { type EditForm, FormModel, type FormSet, type FormState } from "./form-model.js";
import type { KeyIn, UpdatableSet } from "./set-types.js";
import { useSnapshot } from "./use-snapshot.js";

const sameState = ({ values: first, ...a }: FormState, { values: second, ...b }: FormState): boolean =>
  first === second && sameValue(a, b);

/**
 * A form that holds on to the row that it was opened with. Someone else's write changes nothing on the screen and sets
 * `isStale`, and the save then conflicts, as it must. Another row's key opens the form afresh. A whole row from the
 * server gives the form its values at the first render, on the server too.
 *
 * @example
 * function TitleForm({ id }: { id: number }) {
 *   const form = useEditForm(desk.tickets, id);
 *   const save = () => {
 *     form.apply();
 *     desk.submit().catch(console.error);
 *   };
 *   return <input value={form.values?.title ?? ""} onChange={(e) => form.set("title", e.target.value)} onBlur={save} />;
 * }
 */
export function useEditForm<T extends SetTypes>(set: UpdatableSet<T>, key: KeyIn<T>): EditForm<T["row"], T["patch"]> {
  const rows = set as unknown as FormSet;
  const [last, setLast] = useState(() => new FormModel(rows, key));
  const model = last.isFor(rows, key) ? last : new FormModel(rows, key, last);
  if (model !== last) setLast(model);
  useEffect(() => model.prime(), [model]);
  const state = useSnapshot(model, model.read, model.first, sameState);
  return useMemo(
    () => ({ ...state, set: model.set, apply: model.apply, reset: model.reset }) as EditForm<T["row"], T["patch"]>,
    [state, model],
  );
}
