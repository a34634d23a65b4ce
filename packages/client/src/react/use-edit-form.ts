import { useEffect } from "react";
import type { KeyIn, UpdatableSet } from "../binding-types.js";
import { type EditForm, FormObserver, type FormSet } from "../observers/form-observer.js";
import type { SetTypes } from "../types.js";
import { useCurrent, useSnapshot } from "./use-observer.js";

/**
 * A form that holds on to the row that it was opened with. Someone else's write changes nothing on the screen and sets
 * `isStale`, and the save then conflicts, as it must. Another row's key opens the form afresh. A whole row from the
 * server gives the form its values at the first render, on the server too.
 *
 * @example
 * function TitleForm({ id }: { id: number }) {
 *   const editor = useEditor(desk);
 *   const form = useEditForm(editor.tickets, id);
 *   const save = () => {
 *     form.apply();
 *     editor.submit().catch(console.error);
 *   };
 *   return <input value={form.values?.title ?? ""} onChange={(e) => form.set("title", e.target.value)} onBlur={save} />;
 * }
 */
export function useEditForm<T extends SetTypes>(set: UpdatableSet<T>, key: KeyIn<T>): EditForm<T["row"], T["patch"]> {
  const form = useCurrent<FormObserver>((last) => FormObserver.for(set as unknown as FormSet, key, last));
  useEffect(() => form.mount(), [form]);
  return useSnapshot(form) as EditForm<T["row"], T["patch"]>;
}
