import { type ReactElement, useEffect } from "react";
import { usePane } from "../pane/context.js";

/** Leads to the list. While a form has unsaved text, it asks first, and so does closing the page. */
export function BackLink({ isDirty = false }: { readonly isDirty?: boolean }): ReactElement {
  const { hrefTo } = usePane();
  useEffect(() => {
    if (!isDirty) return;
    const ask = (event: Event): void => event.preventDefault();
    addEventListener("beforeunload", ask);
    return () => removeEventListener("beforeunload", ask);
  }, [isDirty]);
  return (
    <a
      className="back"
      href={hrefTo("list")}
      onClick={(event) => isDirty && !confirm("Leave without saving?") && event.preventDefault()}
    >
      <span aria-hidden="true">←</span> All tickets
    </a>
  );
}
