import { useLayoutEffect } from "react";
import { askBeforeLeaving } from "../navigation.js";
import { usePane } from "./context.js";

/** While `isDirty`, the user is asked before this screen goes: by a link, Back, a reload or closing the tab. */
export function useLeaveGuard(isDirty: boolean): void {
  const { at } = usePane();
  useLayoutEffect(() => (isDirty ? askBeforeLeaving(at) : undefined), [at, isDirty]);
}
